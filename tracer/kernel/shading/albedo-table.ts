// How much of the light a layer scatters, which is what the layers below it do not get.
import { Four } from '../four'
import {
  addProduct,
  atLeast,
  atMost,
  complement,
  divide,
  isPositive,
  mix,
  root,
  squared,
  where,
} from '../lanes'
import { add, mul, safeSqrt, scale, splat, sub, sumOf, vector, wOf } from '../vector'
import { Vectors } from '../vectors'
import { cosinesOf, sinesOf } from '../warp'
import { reserveNumbers, reserveRecord } from '../workspace'
import { sheenShape } from './cloth'
import { grazingShare } from './fresnel'
import { hiddenFactor, sampleVisibleFacet } from './ggx'

const SIDE: u32 = 16
/** A multiple of four. With `STRIDE` it makes an even lattice, as their ratio is near the golden one. */
const SAMPLES: u32 = 232
const STRIDE: u32 = 147
export const LEAST_SHEEN_ROUGHNESS: f32 = 0.2

/** By roughness and cosine. Each entry is worked out when it is first needed, and is zero until then. */
const table = reserveNumbers<v128>(SIDE * SIDE)
memory.fill(changetype<usize>(table), 0, SIDE * SIDE * sizeof<v128>())

const outgoing = reserveRecord<Vectors>()
const incoming = reserveRecord<Vectors>()
const facet = reserveRecord<Vectors>()
const sums = reserveRecord<Vectors>()

function meanOf(lanes: v128): f32 {
  return (sumOf(lanes) + wOf(lanes)) / f32(SAMPLES)
}

function integrate(roughness: f32, cosine: f32): v128 {
  const alpha = splat(roughness * roughness)
  const fibres = squared(splat(max(roughness, LEAST_SHEEN_ROUGHNESS)))
  outgoing.fill(vector(safeSqrt(1 - cosine * cosine), 0, cosine))
  sums.fill(splat(0))
  const hiddenOut = hiddenFactor(alpha, alpha, outgoing)
  for (let first: u32 = 0; first < SAMPLES; first += 4) {
    const samples = add(splat(f32(first)), f32x4(0, 1, 2, 3))
    const u = scale(add(samples, splat(0.5)), 1 / f32(SAMPLES))
    const turns = scale(add(scale(samples, f32(STRIDE)), splat(0.5)), 1 / f32(SAMPLES))
    sampleVisibleFacet(alpha, alpha, outgoing, u, cosinesOf(turns), sinesOf(turns), facet)
    const onFacet = atMost(1, outgoing.dot(facet))
    incoming.blend(facet, scale(onFacet, 2), outgoing, splat(-1))
    const hidden = add(hiddenOut, sub(hiddenFactor(alpha, alpha, incoming), splat(1)))
    const gloss = where(isPositive(incoming.z), divide(hiddenOut, hidden))
    incoming.set(mul(cosinesOf(turns), root(u)), mul(sinesOf(turns), root(u)), root(complement(u)))
    sums.add(gloss, mul(gloss, grazingShare(onFacet)), sheenShape(fibres, outgoing, incoming))
  }
  return f32x4(meanOf(sums.x), meanOf(sums.y), meanOf(sums.z), 1)
}

/** Entries that have been asked for, with the three that follow them across and down. */
const isReady = reserveNumbers<bool>(SIDE * SIDE)
memory.fill(changetype<usize>(isReady), 0, SIDE * SIDE)

function makeReady(first: u32): void {
  for (let corner: u32 = 0; corner < 4; corner++) {
    const index = first + (corner & 1) + SIDE * (corner >> 1)
    const roughness = max<f32>(0.01, f32(index / SIDE) / f32(SIDE - 1))
    if (!v128.any_true(table.at(index)))
      table.set(index, integrate(roughness, max<f32>(0.02, f32(index % SIDE) / f32(SIDE - 1))))
  }
  isReady.set(first, true)
}

const indices = reserveRecord<Four<u32>>()
const downs = reserveRecord<Four<f32>>()
const acrosses = reserveRecord<Four<f32>>()

function blendAt(lane: u32): v128 {
  const index = indices.at(lane)
  const across = splat(acrosses.at(lane))
  const upper = mix(table.at(index), table.at(index + 1), across)
  return mix(upper, mix(table.at(index + SIDE), table.at(index + SIDE + 1), across), splat(downs.at(lane)))
}

/** Of a white GGX gloss, of its part that Schlick's fifth power weighs, and of a white sheen. Arguments are 0 to 1. */
export function findAlbedos(roughness: v128, cosine: v128, albedos: Vectors): void {
  const down = scale(roughness, f32(SIDE - 1))
  const across = scale(cosine, f32(SIDE - 1))
  const row = atMost(f32(SIDE - 2), atLeast(0, f32x4.floor(down)))
  const column = atMost(f32(SIDE - 2), atLeast(0, f32x4.floor(across)))
  indices.lanes = i32x4.trunc_sat_f32x4_s(addProduct(column, row, splat(f32(SIDE))))
  downs.lanes = sub(down, row)
  acrosses.lanes = sub(across, column)
  for (let lane: u32 = 0; lane < 4; lane++) if (!isReady.at(indices.at(lane))) makeReady(indices.at(lane))
  albedos.take(blendAt(0), blendAt(1), blendAt(2), blendAt(3))
}
