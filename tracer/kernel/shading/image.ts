import { Image, ImageEncoding, TILE_SIDE, Wrap } from '../../dist/layout'
import { Numbers } from '../arrays'
import { Four } from '../four'
import { atLeast, atMost, where } from '../lanes'
import { lerp, scale, splat, sub, vector, xOf } from '../vector'
import { expectEach } from '../warm-cache'
import { reserveNumbers, reserveRecord } from '../workspace'

/** The value of each byte: sRGB, then linear. */
const byteValues = reserveNumbers<f32>(512)
for (let byte: u32 = 0; byte < 256; byte++) {
  const value = f64(byte) / 255
  byteValues.set(byte, f32(value <= 0.04045 ? value / 12.92 : Math.pow((value + 0.055) / 1.055, 2.4)))
  byteValues.set(256 + byte, f32(value))
}

function texelAt(image: Image, column: i32, row: i32): v128 {
  if ((column | row) < 0) return splat(0)
  const tiles = image.tiles
  if (!tiles) return storedTexel(image, column, row)
  const tile = tiles.at(
    (row / TILE_SIDE) * ((image.width + TILE_SIDE - 1) / TILE_SIDE) + column / TILE_SIDE,
  ).image
  return tile ? storedTexel(tile, column % TILE_SIDE, row % TILE_SIDE) : splat(0)
}

function storedTexel(image: Image, column: u32, row: u32): v128 {
  const first = usize(row * image.width + column) * image.channels
  if (image.encoding === ImageEncoding.float) {
    const address = image.texels + 4 * first
    return image.channels === 1 ? v128.load32_splat(address) : v128.load(address)
  }
  const values = byteValues.from(image.encoding === ImageEncoding.srgb8 ? 0 : 256)
  const address = image.texels + first
  const red = values.at(load<u8>(address))
  return image.channels === 1
    ? splat(red)
    : vector(red, values.at(load<u8>(address, 1)), values.at(load<u8>(address, 2)))
}

/** An index inside the image, or -1 for black. */
function wrapped(index: i32, size: i32, wrap: u32): i32 {
  if (u32(index) < u32(size)) return index
  if (wrap === Wrap.black) return -1
  if (wrap !== Wrap.repeat) return index < 0 ? 0 : size - 1
  const remainder = index % size
  return remainder < 0 ? remainder + size : remainder
}

/** Folds a coordinate that repeats or mirrors into 0 to 1. A mirror's edge texels are then their own neighbours. */
function folded(x: v128, wrap: u32): v128 {
  if (wrap === Wrap.repeat) return sub(x, f32x4.floor(x))
  return wrap === Wrap.mirror ? f32x4.abs(sub(x, scale(f32x4.nearest(scale(x, 0.5)), 2))) : x
}

/** In texels, from the middle of the first. */
function placesOf(x: v128, size: u32, wrap: u32): v128 {
  return sub(scale(folded(x, wrap), f32(i32(size))), splat(0.5))
}

function stepsWithin(x: v128, size: u32, last: i32): v128 {
  return i32x4.trunc_sat_f32x4_s(atMost(f32(max(last, 0)), atLeast(0, placesOf(x, size, Wrap.repeat))))
}

/** Where `filterFour` will read if the image repeats. Otherwise it is a harmless guess. */
export function expectFour(image: Image, x: v128, y: v128): void {
  if (image.tiles) return
  const columns = stepsWithin(x, image.width, image.width - 1)
  const rows = stepsWithin(y, image.height, image.height - 2)
  const stride = image.encoding === ImageEncoding.float ? 4 * image.channels : image.channels
  const rowBytes = i32x4.splat(image.width * stride)
  const offsets = i32x4.add(i32x4.mul(rows, rowBytes), i32x4.mul(columns, i32x4.splat(stride)))
  const addresses = i32x4.add(i32x4.splat(i32(image.texels)), offsets)
  expectEach(addresses)
  if (image.height > 1) expectEach(i32x4.add(addresses, rowBytes))
}

/** Like `filtered`, but one texel. */
export function unfiltered(image: Image, x: f32, y: f32, wrapX: u32, wrapY: u32): v128 {
  const column = i32(floor(xOf(folded(splat(x), wrapX)) * f32(image.width)))
  const row = i32(floor(xOf(folded(splat(y), wrapY)) * f32(image.height)))
  return texelAt(image, wrapped(column, i32(image.width), wrapX), wrapped(row, i32(image.height), wrapY))
}

function colorOfBytes(values: Numbers<f32>, address: usize): v128 {
  const first = changetype<usize>(values)
  const red = v128.load32_zero(first + 4 * usize(load<u8>(address)))
  return v128.load32_lane(
    first + 4 * usize(load<u8>(address, 2)),
    v128.load32_lane(first + 4 * usize(load<u8>(address, 1)), red, 1),
    2,
  )
}

export function colorOfSrgb(address: usize): v128 {
  return colorOfBytes(byteValues, address)
}

/** The common case: four texels that lie side by side in one image. */
function blendInside(image: Image, column: u32, row: u32, across: f32, down: f32): v128 {
  if (image.channels === 1 || image.encoding === ImageEncoding.float) {
    const upper = lerp(storedTexel(image, column, row), storedTexel(image, column + 1, row), across)
    return lerp(
      upper,
      lerp(storedTexel(image, column, row + 1), storedTexel(image, column + 1, row + 1), across),
      down,
    )
  }
  const values = byteValues.from(image.encoding === ImageEncoding.srgb8 ? 0 : 256)
  const top = image.texels + 3 * (row * image.width + column)
  const bottom = top + 3 * image.width
  const upper = lerp(colorOfBytes(values, top), colorOfBytes(values, top + 3), across)
  return lerp(upper, lerp(colorOfBytes(values, bottom), colorOfBytes(values, bottom + 3), across), down)
}

/** `column` and `row` are as `placesOf` gives them. */
function blendAnywhere(image: Image, column: f32, row: f32, wrapX: u32, wrapY: u32): v128 {
  const left = wrapped(i32(floor(column)), image.width, wrapX)
  const right = wrapped(i32(floor(column) + 1), image.width, wrapX)
  const top = wrapped(i32(floor(row)), image.height, wrapY)
  const bottom = wrapped(i32(floor(row) + 1), image.height, wrapY)
  const upper = lerp(texelAt(image, left, top), texelAt(image, right, top), column - floor(column))
  const lower = lerp(texelAt(image, left, bottom), texelAt(image, right, bottom), column - floor(column))
  return lerp(upper, lower, row - floor(row))
}

/** For each of four look-ups, its place in texels, and that as a whole number and a fraction. */
const columns = reserveRecord<Four<f32>>()
const rows = reserveRecord<Four<f32>>()
const lefts = reserveRecord<Four<u32>>()
const tops = reserveRecord<Four<u32>>()
const acrosses = reserveRecord<Four<f32>>()
const downs = reserveRecord<Four<f32>>()

/** Sets those. Returns a bit for each look-up whose texels lie side by side. */
function placeFour(image: Image, x: v128, y: v128, wrapX: u32, wrapY: u32): u32 {
  const column = (columns.lanes = placesOf(x, image.width, wrapX))
  const row = (rows.lanes = placesOf(y, image.height, wrapY))
  const left = f32x4.floor(column)
  const top = f32x4.floor(row)
  lefts.lanes = i32x4.trunc_sat_f32x4_s(left)
  tops.lanes = i32x4.trunc_sat_f32x4_s(top)
  acrosses.lanes = sub(column, left)
  downs.lanes = sub(row, top)
  const isInside = where(
    i32x4.lt_u(lefts.lanes, i32x4.splat(image.width - 1)),
    i32x4.lt_u(tops.lanes, i32x4.splat(image.height - 1)),
  )
  return image.tiles ? 0 : i32x4.bitmask(isInside)
}

function blend(image: Image, lane: u32, insideLanes: u32, wrapX: u32, wrapY: u32): v128 {
  return (insideLanes >> lane) & 1
    ? blendInside(image, lefts.at(lane), tops.at(lane), acrosses.at(lane), downs.at(lane))
    : blendAnywhere(image, columns.at(lane), rows.at(lane), wrapX, wrapY)
}

/** Bilinear, at `x` of the way from the left and `y` of the way from the top. */
export function filterFour(
  image: Image,
  x: v128,
  y: v128,
  wrapX: u32,
  wrapY: u32,
  colors: Numbers<v128>,
): void {
  const insideLanes = placeFour(image, x, y, wrapX, wrapY)
  for (let lane: u32 = 0; lane < 4; lane++) colors.set(lane, blend(image, lane, insideLanes, wrapX, wrapY))
}

/** The same for one. */
export function filtered(image: Image, x: f32, y: f32, wrapX: u32, wrapY: u32): v128 {
  return blend(image, 0, placeFour(image, splat(x), splat(y), wrapX, wrapY), wrapX, wrapY)
}
