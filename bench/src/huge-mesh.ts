// The terrain as one binary PLY mesh of any size, written a row at a time.
import { closeSync, openSync, writeFileSync, writeSync } from 'node:fs'
import { join } from 'node:path'
import { heightAt, terrainScene } from './terrain.ts'

/** Returns the path of the pbrt file. The mesh has at least `triangles`. */
export function writeHugeTerrain(folder: string, triangles: number): string {
  const quads = Math.ceil(Math.sqrt(triangles / 2))
  const side = quads + 1
  const file = openSync(join(folder, 'huge.ply'), 'w')
  const vertices = `element vertex ${side ** 2}\nproperty float x\nproperty float y\nproperty float z`
  const faces = `element face ${2 * quads ** 2}\nproperty list uchar int vertex_indices`
  writeSync(file, `ply\nformat binary_little_endian 1.0\n${vertices}\n${faces}\nend_header\n`)

  const points = new Float32Array(3 * side)
  for (let row = 0; row < side; row++) {
    for (let column = 0; column < side; column++) {
      const [x, z] = [(2 * column) / quads - 1, (2 * row) / quads - 1]
      points.set([x, heightAt(x, z), z], 3 * column)
    }
    writeSync(file, points)
  }
  // Each face is the byte 3 and three indices.
  const strip = Buffer.alloc(26 * quads, 3)
  const corners = [0, side, 1, 1, side, side + 1]
  for (let row = 0; row < quads; row++) {
    for (let corner = 0; corner < 6 * quads; corner++) {
      strip.writeInt32LE(
        row * side + Math.floor(corner / 6) + corners[corner % 6],
        4 * corner + Math.floor(corner / 3) + 1,
      )
    }
    writeSync(file, strip)
  }
  closeSync(file)
  const path = join(folder, 'huge.pbrt')
  writeFileSync(path, terrainScene('Shape "plymesh" "string filename" "huge.ply"'))
  return path
}
