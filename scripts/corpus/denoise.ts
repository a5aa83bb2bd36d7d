// Renders public scenes with few samples and `--denoise`, and measures both layers against a clean picture.
import { execFileSync } from 'node:child_process'
import { mkdtempDisposableSync, readFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { decodeExr } from '../../scenes/src/index.ts'
import { root } from '../process.js'

const corpus = resolve(process.env.IDLELIGHT_CORPUS ?? join(root, '../shared/corpus'))
const SCENES = ['staircase', 'cornell-box', 'living-room']
/** pbrt-v3's picture of these is noisier than a denoised one, so they are judged by a render with so many samples. */
const TRUTH_SAMPLES: Record<string, number> = { 'living-room': 512 }
const LEAST_GAIN = 4
/** Denoising must not take light away, as clamping fireflies would. */
const MOST_CHANGE_OF_MEAN = 0.02

function run(program: string, ...args: string[]): void {
  execFileSync(program, args, { timeout: 600_000, stdio: 'pipe' })
}

async function read(path: string): Promise<number[]> {
  return Array.from((await decodeExr(readFileSync(path))).samples)
}

function meanOf(values: number[]): number {
  return values.reduce((sum, value) => sum + value) / values.length
}

function render(name: string, output: string, options: string): void {
  const scene = join(corpus, 'pbrt', name, 'scene.pbrt')
  run(process.execPath, join(root, 'cli/src/main.ts'), 'render', scene, '-o', output, ...options.split(' '))
}

function truthOf(name: string, folder: string): Promise<number[]> {
  if (!TRUTH_SAMPLES[name]) return read(join(corpus, 'pbrt', name, 'reference.exr'))
  const path = join(folder, 'truth.exr')
  render(name, path, `--spp ${TRUTH_SAMPLES[name]} --seed 1`)
  return read(path)
}

async function checkScene(name: string): Promise<string> {
  using folder = mkdtempDisposableSync(join(tmpdir(), 'idlelight-denoise-'))
  const [cleanPath, rawPath] = ['clean.exr', 'raw.exr'].map((file) => join(folder.path, file))
  render(name, cleanPath, '--spp 16 --denoise')
  run('oiiotool', cleanPath, '--ch', 'R=noisy.R,G=noisy.G,B=noisy.B', '-o', rawPath)

  const reference = await truthOf(name, folder.path)
  const [raw, clean] = [await read(rawPath), await read(cleanPath)]
  const [before, after] = [raw, clean].map((values) =>
    meanOf(reference.map((truth, i) => (values[i] - truth) ** 2 / (truth ** 2 + 0.01))),
  )
  const [gain, change] = [before / after, meanOf(clean) / meanOf(raw) - 1]
  const figures =
    `relMSE goes from ${before.toPrecision(2)} to ${after.toPrecision(2)}, cut ${gain.toFixed(1)} times, ` +
    `and the mean changes by ${(100 * change).toFixed(1)}%`
  if (gain >= LEAST_GAIN && Math.abs(change) <= MOST_CHANGE_OF_MEAN) return figures
  throw new Error(figures)
}

export default async function checkDenoising(): Promise<boolean> {
  let isSound = true
  for (const name of SCENES) {
    try {
      console.log(`ok      ${name} is denoised: ${await checkScene(name)}`)
    } catch (error) {
      console.log(`FAILED  ${name} is denoised: ${(error as Error).message}`)
      isSound = false
    }
  }
  return isSound
}
