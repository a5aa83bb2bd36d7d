// Samples one tile of a map by its integer summed-area table (Atanasov and others, 2018).
import { EnvironmentMap, MapTile, TILE_ROWS } from '../../dist/layout'
import { Four, loadEach } from '../four'
import { add, ALMOST_ONE, mul, scale, splat, sub } from '../vector'
import { Vectors } from '../vectors'
import { cosinesOf, halfTurnsOf, sinesOf } from '../warp'
import { reserveRecord } from '../workspace'

/** Of the way across a cell. It keeps a sample in its cell, though its place is rounded. */
const MOST_FRACTION: f32 = 0.999999

/** A direction on a map. */
@unmanaged
export class MapPoint {
  direction: v128
  /** How far down and across. */
  place: v128
  tile: u32
  /** Over solid angle. */
  densityInTile: f32
  /** What it is sampled by. */
  u: f32
  v: f32
}

const world = reserveRecord<Vectors>()
const local = reserveRecord<Vectors>()
const tiles = reserveRecord<Four<MapTile>>()

function spreadBits(bits: v128): v128 {
  bits = v128.and(v128.or(bits, i32x4.shl(bits, 4)), i32x4.splat(0x10f))
  bits = v128.and(v128.or(bits, i32x4.shl(bits, 2)), i32x4.splat(0x133))
  return v128.and(v128.or(bits, i32x4.shl(bits, 1)), i32x4.splat(0x155))
}

function gatherBits(bits: v128): v128 {
  bits = v128.and(bits, i32x4.splat(0x155))
  bits = v128.and(v128.or(bits, i32x4.shr_u(bits, 1)), i32x4.splat(0x133))
  bits = v128.and(v128.or(bits, i32x4.shr_u(bits, 2)), i32x4.splat(0x10f))
  return v128.and(v128.or(bits, i32x4.shr_u(bits, 4)), i32x4.splat(0x1f))
}

/** The current tiles: their sides, the addresses of their tables, the bytes of a row, and their masses. */
let sides = splat(0)
let tables = splat(0)
let rowBytes = splat(0)
let masses = splat(0)

function turnToTiles(map: EnvironmentMap, indices: v128): void {
  const offsets = i32x4.mul(indices, i32x4.splat(offsetof<MapTile>()))
  v128.store(changetype<usize>(tiles), i32x4.add(i32x4.splat(changetype<i32>(map.grids)), offsets))
  sides = tiles.gather(offsetof<MapTile>('side'))
  tables = tiles.gather(offsetof<MapTile>('sums'))
  rowBytes = i32x4.shl(i32x4.add(sides, i32x4.splat(1)), 2)
  masses = loadEach(cellAt(sides, sides))
}

function cellAt(rows: v128, columns: v128): v128 {
  return i32x4.add(i32x4.add(tables, i32x4.mul(rows, rowBytes)), i32x4.shl(columns, 2))
}

/** Of directions in cells of these masses. `local` has them, as unit directions of the world on the map's axes. */
function densitiesOf(map: EnvironmentMap, cellMasses: v128): v128 {
  const across = add(mul(local.x, local.x), mul(local.y, local.y))
  // The transform stretches solid angles by the cube of the length, and rows narrow toward the poles.
  const narrowing = mul(f32x4.sqrt(across), add(across, mul(local.z, local.z)))
  const cells = f32x4.convert_i32x4_s(i32x4.mul(sides, sides))
  const above = scale(mul(f32x4.convert_i32x4_u(cellMasses), cells), map.densityScale)
  const below = mul(f32x4.convert_i32x4_u(masses), narrowing)
  return v128.and(f32x4.div(above, below), f32x4.gt(below, splat(0)))
}

function turnToLocal(map: EnvironmentMap, points: Four<MapPoint>): void {
  world.take(points.a.direction, points.b.direction, points.c.direction, points.d.direction)
  local.combine(map.toLocalX, map.toLocalY, map.toLocalZ, world)
}

let downs = splat(0)
let acrosses = splat(0)

/** Sets how far down and across the map each point's direction lies. */
export function placeOnMap(map: EnvironmentMap, points: Four<MapPoint>): void {
  turnToLocal(map, points)
  const turns = scale(halfTurnsOf(local.y, local.x), 0.5)
  downs = halfTurnsOf(f32x4.sqrt(add(mul(local.x, local.x), mul(local.y, local.y))), local.z)
  acrosses = sub(turns, f32x4.floor(turns))
  points.scatterVectors(offsetof<MapPoint>('place'), downs, acrosses, splat(0), splat(0))
}

/** Sets each point's place, tile and density, from its direction. */
export function locate(map: EnvironmentMap, points: Four<MapPoint>): void {
  placeOnMap(map, points)
  // In this order a NaN becomes the bound.
  const down = scale(f32x4.pmin(splat(ALMOST_ONE), downs), f32(TILE_ROWS))
  const across = scale(f32x4.pmin(splat(ALMOST_ONE), acrosses), f32(TILE_ROWS << 1))
  const tileRows = spreadBits(i32x4.trunc_sat_f32x4_s(down))
  const indices = v128.or(spreadBits(i32x4.trunc_sat_f32x4_s(across)), i32x4.shl(tileRows, 1))
  turnToTiles(map, indices)
  const top = cellAt(cellOf(down), cellOf(across))
  const bottom = i32x4.add(top, rowBytes)
  const next = i32x4.splat(4)
  // Exact, however small it is beside the sums.
  const cellMasses = i32x4.sub(between(bottom, i32x4.add(bottom, next)), between(top, i32x4.add(top, next)))
  points.scatter(offsetof<MapPoint>('tile'), indices)
  points.scatter(offsetof<MapPoint>('densityInTile'), densitiesOf(map, cellMasses))
}

function cellOf(inTiles: v128): v128 {
  return i32x4.trunc_sat_f32x4_s(mul(sub(inTiles, f32x4.floor(inTiles)), f32x4.convert_i32x4_s(sides)))
}

function between(near: v128, far: v128): v128 {
  return i32x4.sub(loadEach(far), loadEach(near))
}

let fractions = splat(0)
let stepMasses = splat(0)

/** `u` of a mass, exactly, in two lanes. */
function partOf(u: v128, mass: v128): v128 {
  return f64x2.mul(f64x2.promote_low_f32x4(u), f64x2.convert_low_i32x4_u(mass))
}

function upperHalf(lanes: v128): v128 {
  return f32x4.shuffle(lanes, lanes, 2, 3, 2, 3)
}

/**
 * The step that holds `u` of the mass between two lines of each table, which start at `near` and `gap` further on.
 * It sets `stepMasses`, and `fractions` to where in the step `u` falls.
 */
function search(near: v128, gap: v128, stride: v128, mass: v128, u: v128): v128 {
  const lower = partOf(u, mass)
  const upper = partOf(upperHalf(u), upperHalf(mass))
  const target = f32x4.shuffle(
    i32x4.trunc_sat_f64x2_u_zero(lower),
    i32x4.trunc_sat_f64x2_u_zero(upper),
    0,
    1,
    4,
    5,
  )
  let steps = i32x4.splat(0)
  let before = i32x4.splat(0)
  let after = mass
  for (let half = i32x4.shr_u(sides, 1); v128.any_true(half); half = i32x4.shr_u(half, 1)) {
    const at = i32x4.add(near, i32x4.mul(i32x4.add(steps, half), stride))
    const sum = between(at, i32x4.add(at, gap))
    const isPassed = i32x4.le_u(sum, target)
    steps = i32x4.add(steps, v128.and(half, isPassed))
    before = v128.bitselect(sum, before, isPassed)
    after = v128.bitselect(after, sum, isPassed)
  }
  stepMasses = i32x4.sub(after, before)
  const intoLower = f32x4.demote_f64x2_zero(f64x2.sub(lower, f64x2.convert_low_i32x4_u(before)))
  const intoUpper = f32x4.demote_f64x2_zero(f64x2.sub(upper, f64x2.convert_low_i32x4_u(upperHalf(before))))
  const into = f32x4.shuffle(intoLower, intoUpper, 0, 1, 4, 5)
  fractions = f32x4.pmin(splat(MOST_FRACTION), f32x4.div(into, f32x4.convert_i32x4_u(stepMasses)))
  return steps
}

function placesOf(tileSteps: v128, cellSteps: v128, perTile: f32): v128 {
  const inTile = f32x4.div(add(f32x4.convert_i32x4_s(cellSteps), fractions), f32x4.convert_i32x4_s(sides))
  return scale(add(f32x4.convert_i32x4_s(gatherBits(tileSteps)), inTile), perTile)
}

/** Fills each point from its tile and its two numbers. A tile with no mass gives a density of zero. */
export function sampleTiles(map: EnvironmentMap, points: Four<MapPoint>): void {
  const indices = points.gather(offsetof<MapPoint>('tile'))
  turnToTiles(map, indices)
  const rows = search(tables, i32x4.shl(sides, 2), rowBytes, masses, points.gather(offsetof<MapPoint>('v')))
  const down = placesOf(i32x4.shr_u(indices, 1), rows, 1 / f32(TILE_ROWS))
  const rowStarts = cellAt(rows, i32x4.splat(0))
  const columns = search(
    rowStarts,
    rowBytes,
    i32x4.splat(4),
    stepMasses,
    points.gather(offsetof<MapPoint>('u')),
  )
  const across = placesOf(indices, columns, 0.5 / f32(TILE_ROWS))
  const width = sinesOf(scale(down, 0.5))
  local.set(mul(cosinesOf(across), width), mul(sinesOf(across), width), cosinesOf(scale(down, 0.5)))
  world.combine(map.toWorldX, map.toWorldY, map.toWorldZ, local)
  const shrink = world.inverseLengths
  world.scale(shrink)
  local.scale(shrink)
  world.scatter(points, offsetof<MapPoint>('direction'))
  points.scatterVectors(offsetof<MapPoint>('place'), down, across, splat(0), splat(0))
  points.scatter(offsetof<MapPoint>('densityInTile'), densitiesOf(map, stepMasses))
}
