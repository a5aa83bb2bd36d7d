// Scenes that are large by other means than unique triangles: by instances, and by one image.
import { appendFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import sharp from 'sharp'
import { heightAt, terrainScene } from './terrain.ts'

type Vertex = (u: number, v: number) => number[]

/** A grid of quads over the unit square, which is also its uvs. */
function gridShape(quads: number, vertex: Vertex): string {
  const side = quads + 1
  const uvs = Array.from({ length: side ** 2 }, (_, at) => [
    (at % side) / quads,
    Math.floor(at / side) / quads,
  ])
  const points = uvs.flatMap(([u, v]) => vertex(u, v)).map((value) => value.toFixed(5))
  const indices = Array.from({ length: quads ** 2 }, (_, quad) => {
    const at = quad + Math.floor(quad / quads)
    return [at, at + side, at + 1, at + 1, at + side, at + side + 1].join(' ')
  })
  return `Shape "trianglemesh" "point P" [${points.join(' ')}] "float uv" [${uvs.flat().join(' ')}]
"integer indices" [${indices.join('\n')}]`
}

function groundShape(): string {
  return gridShape(128, (u, v) => [2 * u - 1, heightAt(2 * u - 1, 2 * v - 1), 2 * v - 1])
}

/** A ragged cone of height 1, with 512 triangles. */
function treeShape(): string {
  return gridShape(16, (u, v) => {
    const radius = 0.25 * (1 - v) * (1 + 0.3 * Math.sin(25 * v) + 0.2 * Math.cos(10 * Math.PI * u))
    return [radius * Math.cos(2 * Math.PI * u), v, radius * Math.sin(2 * Math.PI * u)]
  })
}

/** The terrain under `side`² instances of one tree, each turned and scaled. Returns the path of the pbrt file. */
export function writeForest(folder: string, side: number): string {
  const trees = join(folder, 'trees.pbrt')
  writeFileSync(
    trees,
    `Material "matte" "rgb Kd" [0.15 0.4 0.1]\nObjectBegin "tree"\n${treeShape()}\nObjectEnd\n`,
  )
  for (let row = 0; row < side; row++) {
    const lines = Array.from({ length: side }, (_, column) => {
      const [a, b, c] = [Math.SQRT2, Math.PI, Math.E].map((step) => ((row * side + column) * step) % 1)
      const [x, z] = [(2 * (column + a)) / side - 1, (2 * (row + b)) / side - 1]
      const place = [x, heightAt(x, z), z].map((value) => value.toFixed(5)).join(' ')
      const size = ((2 + 2 * c) / side).toFixed(6)
      return `AttributeBegin Translate ${place} Rotate ${(360 * a).toFixed(1)} 0 1 0 Scale ${size} ${size} ${size} ObjectInstance "tree" AttributeEnd\n`
    })
    appendFileSync(trees, lines.join(''))
  }
  const path = join(folder, 'forest.pbrt')
  writeFileSync(path, terrainScene(`${groundShape()}\nInclude "trees.pbrt"`))
  return path
}

/** The terrain under one PNG of `side`² texels. Returns the path of the pbrt file. */
export async function writeMappedTerrain(folder: string, side: number): Promise<string> {
  const texels = new Uint8Array(3 * side ** 2)
  for (let y = 0, at = 0; y < side; y++) {
    for (let x = 0; x < side; x++) {
      // Equal tiles would be stored once, so red and green tell each apart.
      texels[at++] = (256 * x) / side
      texels[at++] = (256 * y) / side
      texels[at++] = x ^ y
    }
  }
  await sharp(texels, { raw: { width: side, height: side, channels: 3 } })
    .png({ compressionLevel: 1, adaptiveFiltering: true })
    .toFile(join(folder, 'map.png'))
  const paint = `Texture "map" "spectrum" "imagemap" "string filename" "map.png"\nMaterial "matte" "texture Kd" "map"`
  const path = join(folder, 'mapped.pbrt')
  writeFileSync(path, terrainScene(`${paint}\n${groundShape()}`))
  return path
}
