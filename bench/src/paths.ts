// Whole paths a second on every core: `idlelight render`, mesh and all, beside Blender's Cycles.
import { spawnSync } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { join } from 'node:path'
import { findSceneFiles, importScene } from '@idlelight/scenes'
import { renderReport } from './command.ts'
import { corpusScene } from './corpus.ts'
import { type Settings, writeDiffuseScene } from './diffuse-scene.ts'
import { type Figure, median } from './figures.ts'

const ROUNDS = 3
const BANDS = 4
const BAND_TOLERANCE = 0.03

function runCycles(folder: string): { seconds: number; version: string } {
  const script = join(import.meta.dirname, '../peers/cycles.py')
  const args = ['-b', '--factory-startup', '--python-exit-code', '1', '-P', script, '--', folder]
  const { status, stderr } = spawnSync('blender', args, {
    encoding: 'utf8',
    stdio: ['ignore', 'ignore', 'pipe'],
  })
  if (status !== 0)
    throw new Error(`This needs Blender on PATH (Debian: blender, python3-numpy).\n${stderr ?? ''}`)
  return JSON.parse(readFileSync(join(folder, 'cycles.json'), 'utf8')) as { seconds: number; version: string }
}

/** The mean of the first channel in each of a few bands of rows. */
function bandMeans(values: ArrayLike<number>, channels: number): number[] {
  const length = values.length / channels / BANDS
  return Array.from({ length: BANDS }, (_, band) =>
    Array.from({ length }, (_, pixel) => values[channels * (band * length + pixel)]).reduce(
      (sum, value) => sum + value / length,
      0,
    ),
  )
}

/** Speeds only compare if both sides drew the same picture. */
async function checkPictures(folder: string): Promise<void> {
  // The importer is the project's one reader of EXR files.
  const reader = join(folder, 'reader.pbrt')
  writeFileSync(reader, 'WorldBegin\nLightSource "infinite" "string mapname" "idlelight.exr"\nWorldEnd\n')
  const [light] = (await importScene(await findSceneFiles(reader))).scene.lights
  if (light.kind !== 'environment' || !light.image) throw new Error('The picture did not load.')
  const ours = bandMeans(light.image.texels, light.image.channels)
  const theirs = bandMeans(
    new Float32Array(new Uint8Array(readFileSync(join(folder, 'cycles.rgba'))).buffer),
    4,
  ).toReversed()
  if (!ours.every((mean, band) => Math.abs(mean / theirs[band] - 1) < BAND_TOLERANCE)) {
    throw new Error(
      `The pictures differ: bands of ${ours.join(', ')} here, and of ${theirs.join(', ')} in Cycles.`,
    )
  }
}

export async function* benchPaths(folder: string): AsyncGenerator<Figure> {
  const threads = availableParallelism()
  const settings: Settings = { width: 288, height: 512, samples: 16 * threads, maxDepth: 8, threads }
  const { scene } = await importScene(await findSceneFiles(corpusScene('staircase')))
  const path = writeDiffuseScene(folder, scene, settings)
  const rounds = Array.from({ length: ROUNDS }, () => ({
    ours: renderReport(folder, path, `--nodes 1 --threads ${threads}`),
    theirs: runCycles(folder),
  }))
  await checkPictures(folder)
  const speed = (seconds: number[]): string => (rounds[0].ours.paths / 1e6 / median(seconds)).toFixed(2)
  const ourSpeed = speed(rounds.map(({ ours }) => ours.seconds.render))
  yield {
    name: 'staircase in grey paint',
    value: median(rounds.map(({ ours, theirs }) => theirs.seconds / ours.seconds.render)),
    unit: '× Cycles',
    atLeast: 0.5,
    detail: `${ourSpeed} M paths/s; Blender ${rounds[0].theirs.version} ${speed(rounds.map(({ theirs }) => theirs.seconds))}`,
  }
}
