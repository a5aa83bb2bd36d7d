// Scenes that the fuzzer has found, as a target of their own, so that they run under its bounds.
export { check } from './pipeline.ts'

export const SCENES = [
  // A long shape makes every margin wider than a small one, whose triangles each filled the whole proxy.
  {
    world: `Rotate 30 1 1 0 Shape "cone" "float height" 2 Identity
   ConcatTransform [ 1 0 0 0 0.2 1 1e7 0 0 0 1 0 0 0 1 1 ] Shape "sphere"`,
    cells: 2,
  },
  // The same by way of an instance's transform.
  {
    world: `ObjectBegin "o" Translate 1 1 5 Shape "paraboloid" "float zmin" 0.2 ObjectEnd
   ConcatTransform [ 1 0 1e7 0 0.2 1 0 0 0 0 1 0 0 0 1 1 ] ObjectInstance "o"`,
    cells: 2,
  },
  // And of a shape with almost no size.
  {
    world: `ObjectBegin "o" Translate 1 1 5 Shape "cylinder" ObjectEnd ObjectInstance "o" AreaLightSource "diffuse"
   Shape "hyperboloid" "point p1" [ 1e-38 1e-38 1e-38 ] "point p2" [ 0 1e-38 1e-38 ] "float phimax" 1e-38`,
    cells: 3,
  },
  // Rays that left this sphere had origins that were not finite, and were sent in groups that did not decode.
  {
    world: `ObjectBegin "o" Material "translucent" Shape "sphere" "float radius" 3.4e38 ObjectEnd
   Translate 0.5 0 0.5 ObjectInstance "o" Rotate 30 1 1 0 Shape "cylinder"`,
    cells: 3,
    routing: 'portals',
    codec: 'raw',
  },
]

export function generate({ seed }) {
  const { world, ...options } = SCENES[seed]
  const text = `LookAt 1 1 5 0 0 0 0 1 0 Camera "perspective" WorldBegin LightSource "infinite" ${world} WorldEnd`
  return { files: { 'scene.pbrt': text }, options }
}
