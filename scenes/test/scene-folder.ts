/** Writes scenes into temporary folders, and imports them as a submitter and a coordinator would. */
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import * as assert from 'uvu/assert'
import { findSceneFiles, importScene } from '../src/import-scene.ts'

const root = mkdtempSync(join(tmpdir(), 'idlelight-scenes-'))
process.on('exit', () => rmSync(root, { recursive: true }))

export function writeFolder(files) {
  const folder = mkdtempSync(join(root, 'scene-'))
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), content)
  }
  return folder
}

export async function importText(text, files = {}) {
  const found = await findSceneFiles(join(writeFolder({ 'scene.pbrt': text, ...files }), 'scene.pbrt'))
  const { scene, warnings } = await importScene(found)
  return { ...scene, warnings: [...found.warnings, ...warnings] }
}

/** `body` begins on line 1. Most of these scenes are unlit, so that warning is dropped. */
export async function importWorld(body, files) {
  const scene = await importText(`WorldBegin ${body}\nWorldEnd`, files)
  return { ...scene, warnings: scene.warnings.filter((warning) => !warning.includes('has no light')) }
}

export async function assertRefused(run, pattern) {
  const error = await (async () => run())().then(
    () => assert.unreachable(`expected an error matching ${pattern}`),
    (thrown) => thrown,
  )
  assert.is(error.name, 'SceneError', error.stack)
  assert.match(error.message, pattern)
}

export function assertClose(actual, expected, tolerance = 1e-5) {
  const isClose =
    actual.length === expected.length &&
    expected.every((value, i) => Math.abs(actual[i] - value) <= tolerance)
  assert.ok(isClose, `expected ${expected.join(' ')}, got ${actual.join(' ')}`)
}
