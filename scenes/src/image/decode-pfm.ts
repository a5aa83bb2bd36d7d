import { checkSize, type Raster, toRaster } from './raster.ts'

/** A portable float map: a short text header, then rows from the bottom. A negative scale means little-endian. */
export function decodePfm(bytes: Buffer): Raster {
  const header = /^P([Ff])\s+(\d+)\s+(\d+)\s+(\S+)(\r\n|\s)/.exec(bytes.toString('latin1', 0, 256))
  const [width, height, scale] = header?.slice(2, 5).map(Number) ?? []
  if (!header || !Number.isFinite(scale)) throw new Error('its header needs a width, a height and a scale')
  checkSize(width, height)

  const channels = header[1] === 'F' ? 3 : 1
  const rowLength = width * channels
  const body = new DataView(
    bytes.buffer,
    bytes.byteOffset + header[0].length,
    bytes.length - header[0].length,
  )
  if (body.byteLength < 4 * rowLength * height) throw new Error('it holds too few pixels')

  const pixels = new Float32Array(rowLength * height)
  for (let y = height - 1, offset = 0; y >= 0; y--) {
    for (let i = 0; i < rowLength; i++, offset += 4) {
      pixels[y * rowLength + i] = Math.abs(scale) * body.getFloat32(offset, scale < 0)
    }
  }
  return toRaster(width, height, pixels, channels)
}
