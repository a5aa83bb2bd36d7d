import { type Raster, toRaster } from './raster.ts'

export async function decodeExr(bytes: Buffer): Promise<Raster> {
  const { readExr } = await import('hdrify')
  const { width, height, data } = readExr(bytes)
  return toRaster(width, height, data, 4)
}
