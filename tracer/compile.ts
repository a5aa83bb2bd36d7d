import asc from 'assemblyscript/asc'
import binaryen from 'assemblyscript/binaryen'
import { POOL_END, poolVectorConstants } from './constant-pool.ts'
import { CELL_TABLE_ADDRESS } from './src/layout/memory-map.ts'

/** Functions of up to this many expressions, once they call nothing, are inlined, so the kernel can name every small step for free. */
const INLINE_SIZE = 400
const PAGE_BYTES = 65536

/** Compiles an AssemblyScript entry file to a module that imports a shared memory and allocates nothing. */
export async function compile(entry: string): Promise<Uint8Array<ArrayBuffer>> {
  let compiled = new Uint8Array()
  const options =
    '-O3 --runtime stub --noAssert --use abort= --enable simd,threads --debug --outFile out.wasm'
  const memory = `--importMemory --sharedMemory --initialMemory ${CELL_TABLE_ADDRESS / PAGE_BYTES} --maximumMemory 65536 --memoryBase ${POOL_END}`
  // Neither matters here: vectors never cross to JavaScript, and addresses have 32 bits.
  const warnings = '--disableWarning 112 --disableWarning 201'
  const { error, stderr } = await asc.main([entry, ...`${options} ${memory} ${warnings}`.split(' ')], {
    writeFile: (_name, contents) => void (compiled = new Uint8Array(contents as Uint8Array)),
  })
  // oxlint-disable-next-line typescript/no-base-to-string -- asc's memory stream has its own toString
  if (error) throw new Error(`${entry} does not compile:\n${stderr.toString()}`)
  const module = withFeatures(binaryen.parseText(poolVectorConstants(inlineSmallFunctions(compiled))))
  const wasm = new Uint8Array(module.emitBinary())
  module.dispose()
  return wasm
}

function withFeatures(module: binaryen.Module): binaryen.Module {
  const { SIMD128, Atomics, BulkMemory, BulkMemoryOpt, SignExt, NontrappingFPToInt, MutableGlobals } =
    binaryen.Features
  module.setFeatures(
    SIMD128 | Atomics | BulkMemory | BulkMemoryOpt | SignExt | NontrappingFPToInt | MutableGlobals,
  )
  return module
}

/** @returns the module as text */
function inlineSmallFunctions(wasm: Uint8Array): string {
  const module = withFeatures(binaryen.readBinary(wasm))
  binaryen.setOptimizeLevel(3)
  binaryen.setShrinkLevel(0)
  // Function names stay, for profiles.
  binaryen.setDebugInfo(true)
  binaryen.setFlexibleInlineMaxSize(INLINE_SIZE)
  module.optimize()
  const optimized = module.emitText()
  module.dispose()
  return optimized
}
