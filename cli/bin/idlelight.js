#!/usr/bin/env node
// Idlelight needs Node 24. On an older one, this moves to the Node that the install brought.
import { fork } from 'node:child_process'
import { existsSync } from 'node:fs'
import { constants } from 'node:os'
import { fileURLToPath } from 'node:url'

const NEEDED_MAJOR = 24

/** @param {string} path from the root of the checkout */
const inCheckout = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url))
const ownNode = inCheckout(`node_modules/node/bin/${process.platform === 'win32' ? 'node.exe' : 'node'}`)

if (!existsSync(ownNode) || !existsSync(inCheckout('tracer/dist/kernel.wasm'))) {
  console.error(`idlelight: Not set up yet. Run "npm run build" in ${inCheckout('')}`)
  process.exit(1)
}

if (Number.parseInt(process.versions.node) >= NEEDED_MAJOR) {
  await import('../src/main.ts')
} else {
  // The child watches the IPC channel, which closes however this process ends.
  const child = fork(inCheckout('cli/src/main.ts'), process.argv.slice(2), {
    execPath: ownNode,
    execArgv: [],
  })
  for (const signal of /** @type {const} */ (['SIGINT', 'SIGTERM', 'SIGHUP'])) {
    process.on(signal, () => child.kill(signal))
  }
  child.on('exit', (status, signal) => process.exit(signal ? 128 + constants.signals[signal] : status))
}
