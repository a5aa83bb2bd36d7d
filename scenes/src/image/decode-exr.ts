/**
 * Reads OpenEXR with parse-exr, which unlike hdrify handles tiles and data windows. It trusts its input and
 * assumes rows from the top, so it is given a checked copy in that order, with only the attributes it needs.
 */
import { runInNewContext } from 'node:vm'
import { checkLimit } from '../limits.ts'
import { quote } from '../scene-error.ts'
import {
  attribute,
  channelList,
  EVERY_PIXEL,
  EXR_MAGIC,
  type ExrChannel,
  type ExrFile,
  FLOAT_PIXELS,
  HALF_PIXELS,
  int32s,
  joinChunks,
  parseChannelList,
  splitExr,
} from './exr-layout.ts'
import { checkSize, type Raster, toRaster } from './raster.ts'

/** parse-exr's code for 32-bit output. */
const AS_FLOATS = 1015

/** Damaged PIZ or DWA data can keep parse-exr busy for ever. It gets some twenty times what it needs. */
const BASE_TIMEOUT_MS = 5000
const TIMEOUT_MS_PER_PIXEL = 0.01

/** By the code of the compression. */
const LINES_PER_CHUNK = [1, 1, 1, 16, 32, 16, 32, 32, 32, 256]
const FIRST_DWA_CODE = 8
/** Twice what deflate can make of halves. DWA can make one half of a block of 64. */
const MOST_PIXELS_PER_BYTE = 1024

export async function decodeExr(bytes: Buffer): Promise<Raster> {
  const file = splitExr(bytes)
  const [left, top, right, bottom] = [0, 4, 8, 12].map((at) => field(file, 'dataWindow', 16).readInt32LE(at))
  const [width, height] = [right - left + 1, bottom - top + 1]
  checkSize(width, height, roomPixels(file))
  checkCoverage(file, width, height)

  const plain = new Uint8Array(joinChunks(plainHeader(file), file.chunks))
  const { default: parseExr } = await import('parse-exr')
  const timeout = Math.ceil(BASE_TIMEOUT_MS + TIMEOUT_MS_PER_PIXEL * width * height)
  // Only a script can be interrupted while it runs.
  const decode = (): unknown => parseExr(plain.buffer, AS_FLOATS).data
  const pixels = runInNewContext('decode()', { decode }, { timeout }) as Float32Array
  flipRows(pixels, height)
  return toRaster(width, height, pixels, pixels.length / (width * height))
}

function field({ attributes }: ExrFile, name: string, bytes?: number): Buffer {
  const value = attributes.get(name)
  if (!value || value.length !== (bytes ?? value.length)) throw new Error(`it has no valid "${name}"`)
  return value
}

function roomPixels(file: ExrFile): number {
  const bytes = file.chunks.reduce((sum, chunk) => sum + chunk.length, 0)
  return bytes * MOST_PIXELS_PER_BYTE * (field(file, 'compression', 1)[0] >= FIRST_DWA_CODE ? 64 : 1)
}

function checkCoverage(file: ExrFile, width: number, height: number): void {
  const tiles = file.attributes.has('tiles') ? field(file, 'tiles', 9) : undefined
  const [compression] = field(file, 'compression', 1)
  if (compression >= LINES_PER_CHUNK.length) throw new Error(`its compression is of kind ${compression}`)
  const [columns, rows] = tiles
    ? [Math.ceil(width / tiles.readUInt32LE(0)), Math.ceil(height / tiles.readUInt32LE(4))]
    : [1, Math.ceil(height / LINES_PER_CHUNK[compression])]
  const needed = columns * rows
  if (file.chunks.length < needed) throw new Error(`it has ${file.chunks.length} of its ${needed} chunks`)
  // parse-exr sizes its buffers by where a tile says that it is. Any chunks after these are smaller levels.
  const isOutside = (tile: Buffer): boolean => tile.readUInt32LE(0) >= columns || tile.readUInt32LE(4) >= rows
  if (tiles && file.chunks.slice(0, needed).some(isOutside))
    throw new Error('it has a tile outside its window')
}

function plainHeader(file: ExrFile): Uint8Array {
  const channels = readableChannels(parseChannelList(field(file, 'channels')))
  const tiles = file.attributes.has('tiles') ? field(file, 'tiles', 9) : undefined
  if (tiles) checkSize(tiles.readUInt32LE(0), tiles.readUInt32LE(4))

  return Buffer.concat([
    int32s(EXR_MAGIC, file.version),
    attribute('channels', 'chlist', channelList(channels)),
    attribute('compression', 'compression', field(file, 'compression', 1)),
    attribute('dataWindow', 'box2i', field(file, 'dataWindow')),
    attribute('lineOrder', 'lineOrder', Uint8Array.of(0)),
    ...(tiles ? [attribute('tiles', 'tiledesc', tiles)] : []),
    Uint8Array.of(0),
  ])
}

/** A lone channel is read as gray, whatever its name. */
function readableChannels(channels: ExrChannel[]): ExrChannel[] {
  checkLimit('imageChannels', channels.length)
  for (const { name, pixelType, layout } of channels) {
    const isSubsampled = Buffer.compare(layout.subarray(4), EVERY_PIXEL.subarray(4)) !== 0
    if (isSubsampled || (pixelType !== HALF_PIXELS && pixelType !== FLOAT_PIXELS))
      throw new Error(`its channel ${quote(name)} is subsampled, or not of halves or floats`)
  }
  if (channels.length === 1) return [{ ...channels[0], name: 'Y' }]
  const names = channels.map(({ name }) => name)
  if (names.includes('Y') || ['R', 'G', 'B'].every((name) => names.includes(name))) return channels
  throw new Error(`its channels are ${quote(names.join(' '))}, and must include R, G and B, or Y`)
}

/** parse-exr returns rows from the bottom. */
function flipRows(pixels: Float32Array, height: number): void {
  const length = pixels.length / height
  for (let top = 0, bottom = pixels.length - length; top < bottom; top += length, bottom -= length) {
    const saved = pixels.slice(top, top + length)
    pixels.copyWithin(top, bottom, bottom + length)
    pixels.set(saved, bottom)
  }
}
