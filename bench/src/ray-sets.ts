// The rays of diffuse paths from a scene's camera, for both sides to trace.
import { type Intersector, RAY_FLOATS } from './intersector.ts'
import { joined } from './triangles.ts'

const SAMPLES_PER_PIXEL = 4
const BOUNCES = 5
/** Of the distance travelled: enough to clear the surface for either side. */
const LIFT = 1e-4

type Vector = number[]

function seededRandom(seed: number): () => number {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32
}

function unit(vector: Vector): Vector {
  const length = Math.hypot(...vector)
  return vector.map((value) => value / length)
}

function normalFacing(corners: Float32Array, id: number, direction: Vector): Vector {
  const [b, c] = [3, 6].map((corner) =>
    [0, 1, 2].map((axis) => corners[9 * id + corner + axis] - corners[9 * id + axis]),
  )
  const normal = unit([b[1] * c[2] - b[2] * c[1], b[2] * c[0] - b[0] * c[2], b[0] * c[1] - b[1] * c[0]])
  const along = normal.reduce((sum, value, axis) => sum + value * direction[axis], 0)
  return along > 0 ? normal.map((value) => -value) : normal
}

function bounce(
  intersector: Intersector,
  corners: Float32Array,
  rays: Float32Array,
  random: () => number,
): Float32Array {
  const { distances, ids } = intersector.trace(rays, true)
  const next: number[] = []
  distances.forEach((distance, index) => {
    if (distance === Infinity) return
    const [origin, direction] = [0, 4].map((first) => [
      ...rays.subarray(RAY_FLOATS * index + first, RAY_FLOATS * index + first + 3),
    ])
    const normal = normalFacing(corners, ids[index], direction)
    const [z, angle] = [2 * random() - 1, 2 * Math.PI * random()]
    const onSphere = [Math.sqrt(1 - z * z) * Math.cos(angle), Math.sqrt(1 - z * z) * Math.sin(angle), z]
    next.push(
      ...origin.map(
        (value, axis) => value + distance * direction[axis] + LIFT * (1 + distance) * normal[axis],
      ),
      0,
    )
    next.push(...unit(normal.map((value, axis) => value + onSphere[axis])), 0)
  })
  return Float32Array.from(next)
}

/** Camera rays alone, and with the five generations of bounces that follow them. */
export function makeRaySets(
  intersector: Intersector,
  corners: Float32Array,
): { camera: Float32Array; paths: Float32Array } {
  const random = seededRandom(1)
  const generations = [intersector.cameraRays(SAMPLES_PER_PIXEL)]
  for (let depth = 0; depth < BOUNCES; depth++)
    generations.push(bounce(intersector, corners, generations[depth], random))
  return { camera: generations[0], paths: joined(generations) }
}
