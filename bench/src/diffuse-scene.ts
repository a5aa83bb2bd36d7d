// A real scene's triangles in grey paint, moved to its camera's space, as files that both renderers load.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Mesh, Scene } from '@idlelight/scenes'
import { cornersOf, meshesOf } from './triangles.ts'

export interface Settings {
  width: number
  height: number
  samples: number
  maxDepth: number
  threads: number
}

const PAINT = { albedo: 0.6, radiance: 30 }

function plyOf(meshes: Mesh[], toWorld: readonly number[]): Buffer {
  const world = cornersOf(meshes)
  // The camera only turns and moves, so its transpose undoes it.
  const corners = world.map((_, index) => {
    const [first, axis] = [index - (index % 3), index % 3]
    return [0, 1, 2].reduce(
      (sum, row) => sum + toWorld[4 * row + axis] * (world[first + row] - toWorld[4 * row + 3]),
      0,
    )
  })
  const faceCount = corners.length / 9
  const faces = Buffer.alloc(13 * faceCount, 3)
  for (let corner = 0; corner < 3 * faceCount; corner++)
    faces.writeInt32LE(corner, 4 * corner + Math.floor(corner / 3) + 1)
  const header = `ply
format binary_little_endian 1.0
element vertex ${3 * faceCount}
property float x
property float y
property float z
element face ${faceCount}
property list uchar int vertex_indices
end_header
`
  return Buffer.concat([Buffer.from(header), Buffer.from(corners.buffer), faces])
}

/** Returns the path of the pbrt file. `settings.json` beside it says the same for Cycles. */
export function writeDiffuseScene(folder: string, scene: Scene, settings: Settings): string {
  const meshes = meshesOf(scene)
  const { toWorld, fovDegrees } = scene.camera
  writeFileSync(
    join(folder, 'walls.ply'),
    plyOf(
      meshes.filter((mesh) => !mesh.emission),
      toWorld,
    ),
  )
  writeFileSync(
    join(folder, 'lamp.ply'),
    plyOf(
      meshes.filter((mesh) => mesh.emission),
      toWorld,
    ),
  )
  writeFileSync(join(folder, 'settings.json'), JSON.stringify({ ...settings, ...PAINT, fovDegrees }))
  const gray = (value: number): string => `[${value} ${value} ${value}]`
  const path = join(folder, 'diffuse.pbrt')
  writeFileSync(
    path,
    `Camera "perspective" "float fov" ${fovDegrees}
Film "image" "integer xresolution" ${settings.width} "integer yresolution" ${settings.height}
Sampler "sobol" "integer pixelsamples" ${settings.samples}
Integrator "path" "integer maxdepth" ${settings.maxDepth}
WorldBegin
Material "matte" "rgb Kd" ${gray(PAINT.albedo)}
Shape "plymesh" "string filename" "walls.ply"
Material "matte" "rgb Kd" ${gray(0)}
AreaLightSource "diffuse" "rgb L" ${gray(PAINT.radiance)} "bool twosided" "true"
Shape "plymesh" "string filename" "lamp.ply"
WorldEnd
`,
  )
  return path
}
