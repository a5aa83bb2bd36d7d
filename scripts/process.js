import { spawn } from 'node:child_process'
import { constants } from 'node:os'
import { delimiter, dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const root = dirname(dirname(fileURLToPath(import.meta.url)))
const onWindows = process.platform === 'win32'
const nodeFolder = join(root, 'node_modules/node/bin')

/**
 * Runs a program to its end, passing on the signals that ask us to stop.
 * @param {string} program
 * @param {string[]} args
 * @param {import('node:child_process').SpawnOptions} options
 * @returns {Promise<number>} its exit status
 */
export function run(program, args, options = {}) {
  const env = { ...process.env, PATH: `${nodeFolder}${delimiter}${process.env.PATH}` }
  // Commands that npm installs are batch files on Windows, and only a shell starts those.
  const shell = onWindows && !program.endsWith('.exe')
  const child = spawn(program, args, { cwd: root, stdio: 'inherit', env, shell, ...options })
  /** @param {NodeJS.Signals} signal */
  const forward = (signal) => void child.kill(signal)
  process.on('SIGINT', forward).on('SIGTERM', forward)
  return new Promise((resolve) => {
    child.on('error', (error) => console.error(`Cannot run ${program}: ${error.message}`))
    child.on('close', (status, signal) => {
      process.off('SIGINT', forward).off('SIGTERM', forward)
      resolve(signal ? 128 + constants.signals[signal] : status === null || status < 0 ? 1 : status)
    })
  })
}

/** @param {number} status */
export function exitOnFailure(status) {
  if (status !== 0) process.exit(status)
}

/**
 * Runs a script on the Node 24 that the install brought.
 * @param {string[]} args
 */
export async function runOrExit(args, cwd = root) {
  exitOnFailure(await run(join(nodeFolder, onWindows ? 'node.exe' : 'node'), args, { cwd }))
}

/**
 * @param {string} name a command of one of the root's dependencies
 * @param {string[]} args
 */
export async function runTool(name, args) {
  exitOnFailure(await run(join(root, 'node_modules/.bin', name), args))
}
