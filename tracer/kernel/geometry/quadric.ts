// Spheres, cylinders and disks about their own z axis, in doubles.
import { QuadricKind, QuadricShape } from '../../dist/layout'
import { Numbers } from '../arrays'
import { combine, cross, dot, length, normalize, vector, xOf, yOf, zOf } from '../vector'
import { onCircle } from '../warp'
import { reserveRecord } from '../workspace'

const FULL_TURN: f64 = 2 * Math.PI

/** A point of a quadric, in the quadric's own space. */
@unmanaged
class LocalPoint {
  x: f64
  y: f64
  z: f64

  get phi(): f64 {
    const angle = Math.atan2(this.y, this.x)
    return angle < 0 ? angle + FULL_TURN : angle
  }

  get distanceFromAxis(): f64 {
    return sqrt(this.x * this.x + this.y * this.y)
  }
}

/** Set by `quadricDistance` and `sampleQuadric`. The other functions describe the surface there. */
const point = reserveRecord<LocalPoint>()

function turned(matrix: Numbers<f64>, row: u32, x: f64, y: f64, z: f64): f64 {
  return matrix.at(4 * row) * x + matrix.at(4 * row + 1) * y + matrix.at(4 * row + 2) * z
}

function moved(matrix: Numbers<f64>, row: u32, x: f64, y: f64, z: f64): f64 {
  return turned(matrix, row, x, y, z) + matrix.at(4 * row + 3)
}

function rowOf(matrix: Numbers<f64>, row: u32): v128 {
  return vector(f32(matrix.at(4 * row)), f32(matrix.at(4 * row + 1)), f32(matrix.at(4 * row + 2)))
}

function isOnPart(shape: QuadricShape): bool {
  if (shape.kind === QuadricKind.disk) {
    const radius = point.distanceFromAxis
    if (!(radius <= shape.radius && radius >= shape.innerRadius)) return false
  } else {
    // Rounding must not open a hole at a whole sphere's poles.
    const z = shape.kind === QuadricKind.sphere ? max(-shape.radius, min(shape.radius, point.z)) : point.z
    if (!(z >= shape.zMin && z <= shape.zMax)) return false
  }
  return shape.phiMax >= FULL_TURN || point.phi <= shape.phiMax
}

/** To the nearest point ahead, or infinity. */
export function quadricDistance(shape: QuadricShape, origin: v128, direction: v128): f64 {
  const toLocal = shape.toLocal
  const ox = moved(toLocal, 0, xOf(origin), yOf(origin), zOf(origin))
  const oy = moved(toLocal, 1, xOf(origin), yOf(origin), zOf(origin))
  const oz = moved(toLocal, 2, xOf(origin), yOf(origin), zOf(origin))
  const dx = turned(toLocal, 0, xOf(direction), yOf(direction), zOf(direction))
  const dy = turned(toLocal, 1, xOf(direction), yOf(direction), zOf(direction))
  const dz = turned(toLocal, 2, xOf(direction), yOf(direction), zOf(direction))

  let middle = (shape.zMin - oz) / dz
  let halfChord: f64 = 0
  if (shape.kind !== QuadricKind.disk) {
    // Measuring from the closest approach keeps its digits for a small shape far away.
    const usesZ = f64(shape.kind === QuadricKind.sphere)
    const speedSquared = dx * dx + dy * dy + usesZ * dz * dz
    middle = -(ox * dx + oy * dy + usesZ * oz * dz) / speedSquared
    const x = ox + middle * dx
    const y = oy + middle * dy
    const z = usesZ * (oz + middle * dz)
    const depthSquared = shape.radius * shape.radius - (x * x + y * y + z * z)
    if (!(depthSquared >= 0)) return Infinity
    halfChord = sqrt(depthSquared / speedSquared)
  }
  for (let side = -1; side <= 1; side += 2) {
    const distance = middle + side * halfChord
    point.x = ox + distance * dx
    point.y = oy + distance * dy
    point.z = oz + distance * dz
    if (distance > 0 && isOnPart(shape)) return distance
  }
  return Infinity
}

/** Moves to a point that is uniform over the quadric's area in its own space. */
export function sampleQuadric(shape: QuadricShape, u: f32, v: f32): void {
  const z = shape.zMin + u * (shape.zMax - shape.zMin)
  const outer = shape.radius * shape.radius
  const inner = shape.innerRadius * shape.innerRadius
  let radius = shape.radius
  if (shape.kind === QuadricKind.sphere) radius = sqrt(max(0.0, outer - z * z))
  if (shape.kind === QuadricKind.disk) radius = sqrt(inner + u * (outer - inner))
  const around = onCircle(v * f32(shape.phiMax / FULL_TURN))
  const toRadius = radius / sqrt(f64(xOf(around)) * xOf(around) + f64(yOf(around)) * yOf(around))
  point.x = toRadius * xOf(around)
  point.y = toRadius * yOf(around)
  point.z = z
}

export function quadricPosition(shape: QuadricShape): v128 {
  return vector(
    f32(moved(shape.toWorld, 0, point.x, point.y, point.z)),
    f32(moved(shape.toWorld, 1, point.x, point.y, point.z)),
    f32(moved(shape.toWorld, 2, point.x, point.y, point.z)),
  )
}

/** The local unit normal through the inverse transpose. */
function stretchedNormal(shape: QuadricShape): v128 {
  let local = vector(0, 0, 1)
  if (shape.kind !== QuadricKind.disk) {
    const z = shape.kind === QuadricKind.sphere ? point.z / shape.radius : 0
    local = vector(f32(point.x / shape.radius), f32(point.y / shape.radius), f32(z))
  }
  return combine(rowOf(shape.toLocal, 0), rowOf(shape.toLocal, 1), rowOf(shape.toLocal, 2), local)
}

/** Outward. */
export function quadricNormal(shape: QuadricShape): v128 {
  return normalize(stretchedNormal(shape))
}

/** World area for each unit of the quadric's own area. */
export function quadricStretch(shape: QuadricShape): f32 {
  const volume = dot(cross(rowOf(shape.toWorld, 0), rowOf(shape.toWorld, 1)), rowOf(shape.toWorld, 2))
  return abs(volume) * length(stretchedNormal(shape))
}

function polarAngle(shape: QuadricShape, z: f64): f64 {
  return Math.acos(max(-1.0, min(1.0, z / shape.radius)))
}

export function quadricUv(shape: QuadricShape): v128 {
  let v = (point.z - shape.zMin) / (shape.zMax - shape.zMin)
  if (shape.kind === QuadricKind.disk)
    v = (shape.radius - point.distanceFromAxis) / (shape.radius - shape.innerRadius)
  if (shape.kind === QuadricKind.sphere) {
    const start = polarAngle(shape, shape.zMin)
    v = (polarAngle(shape, point.z) - start) / (polarAngle(shape, shape.zMax) - start)
  }
  return vector(f32(point.phi / shape.phiMax), f32(v), 0)
}

function worldVector(shape: QuadricShape, x: f64, y: f64, z: f64): v128 {
  const toWorld = shape.toWorld
  return vector(
    f32(turned(toWorld, 0, x, y, z)),
    f32(turned(toWorld, 1, x, y, z)),
    f32(turned(toWorld, 2, x, y, z)),
  )
}

/** The position's derivative by u. */
export function quadricAlongU(shape: QuadricShape): v128 {
  return worldVector(shape, -shape.phiMax * point.y, shape.phiMax * point.x, 0)
}

export function quadricAlongV(shape: QuadricShape): v128 {
  if (shape.kind === QuadricKind.cylinder) return worldVector(shape, 0, 0, shape.zMax - shape.zMin)
  const fromAxis = max(point.distanceFromAxis, 1e-12 * shape.radius)
  if (shape.kind === QuadricKind.disk) {
    const inward = (shape.innerRadius - shape.radius) / fromAxis
    return worldVector(shape, point.x * inward, point.y * inward, 0)
  }
  const sweep = polarAngle(shape, shape.zMax) - polarAngle(shape, shape.zMin)
  const outward = (sweep * point.z) / fromAxis
  return worldVector(shape, point.x * outward, point.y * outward, -sweep * fromAxis)
}
