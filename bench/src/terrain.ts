// Hills of like-sized triangles under a sky and a low sun: no triangle is worth a place in the shell.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'

const SIDE_QUADS = 400
const OCTAVES = 5

export function heightAt(x: number, z: number): number {
  let height = 0
  for (let octave = 0; octave < OCTAVES; octave++) {
    const frequency = 4 * 2.1 ** octave
    const [u, v] = [x * Math.cos(octave) + z * Math.sin(octave), z * Math.cos(octave) - x * Math.sin(octave)]
    height += (0.6 * Math.sin(frequency * u + octave) * Math.cos(frequency * v)) / frequency
  }
  return height
}

/** Returns the path of the pbrt file. */
export function writeTerrain(folder: string): string {
  const side = SIDE_QUADS + 1
  const points = Array.from({ length: side * side }, (_, at) => {
    const [x, z] = [at % side, Math.floor(at / side)].map((step) => (2 * step) / SIDE_QUADS - 1)
    return [x, heightAt(x, z), z].map((value) => value.toFixed(5)).join(' ')
  })
  const quads = Array.from({ length: SIDE_QUADS ** 2 }, (_, quad) => {
    const at = quad + Math.floor(quad / SIDE_QUADS)
    return [at, at + side, at + 1, at + 1, at + side, at + side + 1].join(' ')
  })
  const path = join(folder, 'terrain.pbrt')
  writeFileSync(
    path,
    terrainScene(
      `Shape "trianglemesh" "point P" [${points.join('\n')}] "integer indices" [${quads.join('\n')}]`,
    ),
  )
  return path
}

/** The camera, the light and the paint around a terrain's shape. */
export function terrainScene(shape: string): string {
  return `LookAt 0 1.1 -1.2  0 0 -0.2  0 1 0
Camera "perspective" "float fov" 36
Film "image" "integer xresolution" 512 "integer yresolution" 288
Integrator "path" "integer maxdepth" 8
WorldBegin
LightSource "infinite" "rgb L" [0.4 0.5 0.7]
LightSource "distant" "point from" [2 1 1] "point to" [0 0 0] "rgb L" [3 2.7 2.2]
Material "matte" "rgb Kd" [0.5 0.45 0.35]
${shape}
WorldEnd
`
}
