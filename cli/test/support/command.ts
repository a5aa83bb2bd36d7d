import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import * as assert from 'uvu/assert'

export const ROOM = join(import.meta.dirname, 'room.pbrt')
export const LAUNCHER = join(import.meta.dirname, '../../bin/idlelight.js')

const root = mkdtempSync(join(tmpdir(), 'idlelight-test-'))
const running = new Set()

process.on('exit', () => {
  for (const child of running) child.kill('SIGKILL')
  rmSync(root, { recursive: true, force: true, maxRetries: 5 })
})

export function newFolder() {
  return mkdtempSync(join(root, 'run-'))
}

/** Starts the real command, in a folder of its own that is also its home. `prefix` is a command that runs it. */
export function start(args, { cwd = newFolder(), env = {}, nodeArgs = [], prefix = [], ...options } = {}) {
  const [program, ...rest] = [...prefix, process.execPath, ...nodeArgs, LAUNCHER, ...args]
  const child = spawn(program, rest, {
    cwd,
    env: { PATH: process.env.PATH, HOME: cwd, ...env },
    ...options,
  })
  const command = { child, cwd, stdout: '', stderr: '' }
  child.stdout.on('data', (chunk) => (command.stdout += chunk))
  child.stderr.on('data', (chunk) => (command.stderr += chunk))
  running.add(child.on('exit', () => running.delete(child)))
  command.ended = once(child, 'close').then(([status]) => ({ ...command, status }))
  command.stop = (signal = 'SIGKILL') => (child.kill(signal), command.ended)
  return command
}

export function run(args, options) {
  return start(args, options).ended
}

export const OUTPUTS = ['-o', 'out.exr', '--report', 'report.json']

/** What a command that was given `OUTPUTS` has saved. */
export async function saved(command) {
  const { status, stderr, cwd } = await command.ended
  assert.is(status, 0, stderr)
  return {
    image: readFileSync(join(cwd, 'out.exr')),
    report: JSON.parse(readFileSync(join(cwd, 'report.json'), 'utf8')),
  }
}

export function renderRoom(...options) {
  return saved(start(['render', ROOM, ...OUTPUTS, ...options]))
}

export function assertSamePicture(actual, expected) {
  assert.ok(actual.image.equals(expected.image), 'the pictures differ')
  assert.is(actual.report.paths, expected.report.paths)
  assert.is(actual.report.rays, expected.report.rays)
}
