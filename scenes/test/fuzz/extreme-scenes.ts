// Scenes that parse, but whose sizes, places and colours are at the ends of what a float holds.
import { intactFiles } from './pbrt-text.ts'

export { check } from './pipeline.ts'

const SIZES = [
  '1e-38',
  '1e-30',
  '1e-20',
  '1e-10',
  '1e-5',
  '1',
  '1',
  '1e5',
  '1e10',
  '1e19',
  '1e20',
  '1e30',
  '1e37',
  '1e38',
]

export function generate(random) {
  const files = intactFiles(random)
  const size = random.pick(SIZES)
  const triple = () => random.list(3, 3, () => (random.oneIn(3) ? random.pick(SIZES) : size)).join(' ')
  const sometimes = (odds, change) => (found) => (random.oneIn(odds) ? change(found) : found)
  files['scene.pbrt'] = files['scene.pbrt']
    .replace(
      /^(Camera|LightSource|Shape|ObjectInstance)/gm,
      sometimes(4, (word) => `${random.pick(['Scale', 'Scale', 'Translate'])} ${triple()} ${word}`),
    )
    .replace(
      /(?<="rgb \w+" )\[.*?\]/g,
      sometimes(6, () => `[ ${triple()} ]`),
    )
  const options = {
    cells: 2 + random.below(3),
    routing: random.oneIn(8) ? 'proxies' : 'portals',
    codec: random.pick(['lattice', 'raw', 'uniquant']),
  }
  return { files, options }
}
