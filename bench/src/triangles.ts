import type { Mesh, Scene } from '@idlelight/scenes'

export function joined(parts: Float32Array[]): Float32Array {
  const all = new Float32Array(parts.reduce((sum, part) => sum + part.length, 0))
  let offset = 0
  for (const part of parts) {
    all.set(part, offset)
    offset += part.length
  }
  return all
}

export function meshesOf({ shapes, instances }: Scene): Mesh[] {
  const meshes = shapes.filter((shape) => shape.kind === 'mesh')
  if (meshes.length < shapes.length || instances.length > 0)
    throw new Error('The peers are only given plain meshes.')
  return meshes
}

/** Nine floats for each triangle, in the order of their ids. */
export function cornersOf(meshes: Mesh[]): Float32Array {
  const cornersOfOne = ({ indices, positions }: Mesh): Float32Array =>
    Float32Array.from(
      { length: 3 * indices.length },
      (_, index) => positions[3 * indices[Math.floor(index / 3)] + (index % 3)],
    )
  return joined(meshes.map(cornersOfOne))
}
