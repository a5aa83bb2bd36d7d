// Radiance is summed in 64-bit fixed point, so neither the order nor the place of adding changes a bit.
import { Layer, MAX_LAYERS, MAX_TILE_PIXELS } from '../dist/layout'
import { filterSign } from './camera'
import { findsSurfels, seeksSurfel } from './draft/part'
import { Slot, TracedRay } from './traced-ray'
import { add, scale, splat, sumOf, vector, xOf, yOf, zOf } from './vector'
import { reserveNumbers, reserveTable, view } from './workspace'

const MAX_SLOTS: u32 = 1024
const MAX_PIXELS: u32 = 16 * MAX_TILE_PIXELS
/** 2^46: the most that one contribution counts for, so that a pixel's 65,536 samples cannot overflow. */
const MAX_UNITS: f32 = 70368744177664

export const slots = reserveTable<Slot>(MAX_SLOTS)
const sums = reserveNumbers<i64>(3 * MAX_PIXELS)
let slotCount: u32 = 0
let pixelCount: u32 = 0
/** Only so much of the film has been zeroed, so that pages which are never needed stay untouched. */
let readyPixels: u32 = 0

export const tilePixels = reserveNumbers<u16>(MAX_LAYERS * MAX_TILE_PIXELS)
export const tileSums = reserveNumbers<i64>(3 * MAX_LAYERS * MAX_TILE_PIXELS)

export function clearFilm(): void {
  memory.fill(changetype<usize>(sums), 0, 3 * pixelCount * sizeof<i64>())
  slotCount = 0
  pixelCount = 0
}

/** The new slot's index, or -1 if the film is full. */
export function openSlot(
  x: u32,
  y: u32,
  width: u32,
  height: u32,
  firstSample: u32,
  sampleCount: u32,
  layers: u32,
): i32 {
  if (slotCount === MAX_SLOTS || pixelCount + layers * width * height > MAX_PIXELS) return -1
  const slot = slots.at(slotCount)
  slot.index = slotCount++
  slot.x = x
  slot.y = y
  slot.width = width
  slot.pixelCount = width * height
  slot.firstSample = firstSample
  slot.sampleCount = sampleCount
  slot.layers = layers
  slot.sums = sums.from(3 * pixelCount)
  slot.rayCount = 0
  slot.droppedCount = 0
  pixelCount += layers * slot.pixelCount
  if (pixelCount > readyPixels) {
    memory.fill(
      changetype<usize>(sums.from(3 * readyPixels)),
      0,
      3 * (pixelCount - readyPixels) * sizeof<i64>(),
    )
    readyPixels = pixelCount
  }
  return slot.index
}

/** Whether a colour is a number. If it is not, it is counted as dropped. */
export function isSound(ray: TracedRay, color: v128): bool {
  if (abs(sumOf(color)) < Infinity) return true
  ray.slot.droppedCount++
  return false
}

export function addRadiance(ray: TracedRay, radiance: v128): void {
  if (view.learns || seeksSurfel(ray) || !isSound(ray, radiance)) return
  const units = f32x4.pmin(add(scale(radiance, view.unitsPerRadiance), splat(0.5)), splat(MAX_UNITS))
  addUnits(ray, Layer.radiance, units)
  if (ray.slot.layers > u32(Layer.cover) && !findsSurfels) addImbalance(ray, units)
}

/** The halves take turns in blocks of eight samples, each of which the sampler spreads evenly by itself. */
function addImbalance(ray: TracedRay, units: v128): void {
  const sample = ray.slot.firstSample + ray.path - u32(ray.pixel) * ray.slot.sampleCount
  addUnits(ray, Layer.cover, vector(0, 0, sample & 8 ? -sumOf(units) : sumOf(units)))
}

/** Fractions are cut off. */
export function addUnits(ray: TracedRay, layer: Layer, units: v128): void {
  const sign = i64(view.filterHasNegatives ? filterSign(ray) : 1)
  const pixel = ray.slot.sums.from(3 * (u32(ray.pixel) * ray.slot.layers + layer))
  pixel.set(0, pixel.at(0) + sign * i64(xOf(units)))
  pixel.set(1, pixel.at(1) + sign * i64(yOf(units)))
  pixel.set(2, pixel.at(2) + sign * i64(zOf(units)))
}

/** Lists a slot's lit pixels in `tilePixels` and `tileSums`, and returns their number. */
export function collectTile(slotIndex: u32): u32 {
  const slot = slots.at(slotIndex)
  let count: u32 = 0
  for (let index: u32 = 0; index < slot.layers * slot.pixelCount; index++) {
    const pixel = slot.sums.from(3 * index)
    if ((pixel.at(0) | pixel.at(1) | pixel.at(2)) === 0) continue
    tilePixels.set(count, u16(index))
    for (let channel: u32 = 0; channel < 3; channel++) tileSums.set(3 * count + channel, pixel.at(channel))
    count++
  }
  return count
}

export function raysBorn(slotIndex: u32): u32 {
  return slots.at(slotIndex).rayCount
}

export function samplesDropped(slotIndex: u32): u32 {
  return slots.at(slotIndex).droppedCount
}
