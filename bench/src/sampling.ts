// What the learned guide, a noise level, the integer table and the light tree are worth.
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { decodeExr } from '@idlelight/scenes'
import { summedAreas } from '../../scenes/src/cut/summed-areas.ts'
import { renderReport } from './command.ts'
import { corpusFile, corpusScene } from './corpus.ts'
import { type Figure, median } from './figures.ts'
import { likeness, meanOf, type Pixels, readPixels, relativeVariance } from './noise.ts'
import { buildRaceScene } from './race.ts'

const [MAP_WIDTH, MAP_HEIGHT] = [10_000, 5000]

interface Trial {
  seconds: number[]
  pictures: Pixels[]
}

/** The two take turns, with another seed each time. */
async function compare(
  folder: string,
  turns: number,
  ...runs: [scene: string, options: string][]
): Promise<Trial[]> {
  const trials = runs.map((): Trial => ({ seconds: [], pictures: [] }))
  for (let seed = 1; seed <= turns; seed++) {
    for (const [index, [scene, options]] of runs.entries()) {
      trials[index].seconds.push(
        renderReport(folder, scene, `--nodes 1 --seed ${seed} ${options}`).seconds.render,
      )
      trials[index].pictures.push(await readPixels(join(folder, 'idlelight.exr')))
    }
  }
  return trials
}

function slowdown(trial: Trial, base: Trial): number {
  return median(trial.seconds.map((seconds, turn) => seconds / base.seconds[turn]))
}

/** How much sooner the first of two trials reaches the same error. */
function gain(name: string, trials: Trial[]): Figure {
  const truth = meanOf(trials.flatMap((trial) => trial.pictures))
  const [ours, base] = trials.map(({ seconds, pictures }) => {
    const variances = pictures
      .slice(1)
      .map((picture, turn) => relativeVariance([pictures[turn], picture], truth))
    const [time, variance] = [seconds, variances].map((all) => all.reduce((sum, it) => sum + it) / all.length)
    return { cost: time * variance, text: `${time.toFixed(1)} s × ${variance.toPrecision(3)}` }
  })
  const { mean } = likeness(meanOf(trials[0].pictures), meanOf(trials[1].pictures))
  const detail = `${ours.text}, against ${base.text}; means ${mean.toFixed(4)}`
  return { name: `${name}, at equal noise`, value: base.cost / ours.cost, unit: '×', detail }
}

/** Evenly spread samples gain more than their number, so both sides get about as many. */
export async function* benchNoiseLevel(folder: string): AsyncGenerator<Figure> {
  for (const name of ['cornell-box', 'staircase']) {
    const [scene, adaptive] = [corpusScene(name), '--spp 256 --noise 0.05']
    const { paths } = renderReport(folder, scene, `--nodes 1 ${adaptive}`)
    const { width, height } = await readPixels(join(folder, 'idlelight.exr'))
    const fixed = `--spp ${Math.round(paths / (width * height))}`
    yield gain(`${name} over ${fixed}`, await compare(folder, 2, [scene, adaptive], [scene, fixed]))
  }
}

export async function* benchGuide(folder: string): AsyncGenerator<Figure> {
  const room = corpusScene('living-room')
  const trials = await compare(folder, 12, [room, '--spp 192'], [room, '--spp 192 --no-guide'])
  yield { ...gain('living-room', trials), atLeast: 2 }

  const town = await buildRaceScene('exterior', join(folder, 'exterior'))
  const [learning, without] = await compare(folder, 7, [town, '--spp 96'], [town, '--spp 96 --no-guide'])
  const isSame = learning.pictures[0].rgb.every((value, at) => value === without.pictures[0].rgb[at])
  const seconds = median(without.seconds)
  const whole = 100 * (slowdown(learning, without) - 1)
  const detail = `of ${seconds.toFixed(1)} s; ${isSame ? 'no guide' : 'a guide'} was made`
  const percent = { decimals: 1, unit: '%', detail }
  yield { ...percent, name: 'cost under an open sky, in whole renders', value: whole }

  // Without a guide the samples are the same work either way, and their time is only noise on the learning's.
  const [first, alone] = await compare(folder, 11, [town, '--spp 1'], [town, '--spp 1 --no-guide'])
  const added = median(first.seconds.map((it, turn) => it - alone.seconds[turn]))
  yield {
    ...percent,
    name: 'cost under an open sky',
    value: isSame ? (100 * added) / seconds : whole,
    atMost: 5,
  }
}

export async function* benchTable(): AsyncGenerator<Figure> {
  const { width, height, samples } = await decodeExr(readFileSync(corpusFile('env/sunrise/sunrise-zip.exr')))
  const weights = new Float32Array(MAP_WIDTH * MAP_HEIGHT).map((_, at) => {
    const [column, row] = [
      ((at % MAP_WIDTH) * width) / MAP_WIDTH,
      (at / MAP_WIDTH / MAP_HEIGHT) * height,
    ].map(Math.floor)
    return samples[3 * (row * width + column) + 1]
  })
  const stride = MAP_WIDTH + 1
  const floats = new Float32Array(stride * (MAP_HEIGHT + 1))
  // Summed in doubles, so that floats lose only what storing them loses.
  const above = new Float64Array(stride)
  for (let row = 0; row < MAP_HEIGHT; row++) {
    for (let column = 0, inRow = 0; column < MAP_WIDTH; column++)
      above[column + 1] += inRow += weights[row * MAP_WIDTH + column]
    floats.set(above, (row + 1) * stride)
  }
  const total = above[MAP_WIDTH]
  const [integer, float] = [summedAreas(weights, MAP_WIDTH, MAP_HEIGHT), floats].map((sums) => {
    const unit = total / sums.at(-1)!
    let [squares, largest] = [0, 0]
    weights.forEach((weight, texel) => {
      const at = texel + Math.floor(texel / MAP_WIDTH)
      const error = Math.abs(
        unit * (sums[at] - sums[at + 1] - sums[at + stride] + sums[at + stride + 1]) - weight,
      )
      squares += error * error
      largest = Math.max(largest, error)
    })
    return { mean: squares / weights.length, largest }
  })
  const describe = ({ mean, largest }: typeof float): string =>
    `${mean.toExponential(1)}, at most ${largest.toPrecision(2)}`
  const detail = `mean squared error of a texel: integers ${describe(integer)}; floats ${describe(float)}`
  yield { name: 'floats over integers', value: float.mean / integer.mean, decimals: 0, unit: '×', detail }
}

/** A room whose ceiling has five panels, each cut into a grid. */
function writePanels(folder: string, across: number, down: number): string {
  const quads = Array.from({ length: 5 * across * down }, (_, index) => {
    const [x, z] = [
      2 * (index % 5) - 4.4 + (0.8 * (Math.floor(index / 5) % across)) / across,
      -2 + (4 * Math.floor(index / 5 / across)) / down,
    ]
    const [right, far] = [x + 0.8 / across, z + 4 / down]
    return `Shape "trianglemesh" "integer indices" [0 1 2 0 2 3] "point P" [${x} 2.9 ${z} ${right} 2.9 ${z} ${right} 2.9 ${far} ${x} 2.9 ${far}]`
  })
  const path = join(folder, `panels-${across}.pbrt`)
  const text = `LookAt 0 1.5 -5  0 1 0  0 1 0
Camera "perspective" "float fov" 60
Film "image" "integer xresolution" 320 "integer yresolution" 180
WorldBegin
Shape "trianglemesh" "integer indices" [0 1 2 0 2 3 4 5 6 4 6 7 3 2 6 3 6 7 0 3 7 0 7 4 1 2 6 1 6 5]
  "point P" [-6 0 -6 6 0 -6 6 0 4 -6 0 4 -6 3 -6 6 3 -6 6 3 4 -6 3 4]
AttributeBegin Translate 0 1 0 Shape "sphere" AttributeEnd
AreaLightSource "diffuse" "rgb L" [4 4 4]
${quads.join('\n')}
WorldEnd
`
  writeFileSync(path, text)
  return path
}

export async function* benchLights(folder: string): AsyncGenerator<Figure> {
  const [few, many] = await compare(
    folder,
    3,
    [writePanels(folder, 1, 1), '--spp 32'],
    [writePanels(folder, 20, 50), '--spp 32'],
  )
  const truth = meanOf([...few.pictures, ...many.pictures])
  const [time, variance] = [
    slowdown(many, few),
    relativeVariance(many.pictures, truth) / relativeVariance(few.pictures, truth),
  ]
  const detail = `${time.toFixed(2)}× the time, and ${variance.toFixed(2)}× the variance`
  yield { name: '10,000 emitting triangles over 10', value: time * variance, unit: '×', detail }
}
