// Scenes that the fuzzer has found, as a target of their own, so that they run under its bounds.
export { check } from './pipeline.ts'

export const SCENES = [
  // A long shape makes every margin wider than a small one, whose triangles each filled the whole proxy.
  `Rotate 30 1 1 0 Shape "cone" "float height" 2 Identity
   ConcatTransform [ 1 0 0 0 0.2 1 1e7 0 0 0 1 0 0 0 1 1 ] Shape "sphere"`,
  // The same by way of an instance's transform.
  `ObjectBegin "o" Translate 1 1 5 Shape "paraboloid" "float zmin" 0.2 ObjectEnd
   ConcatTransform [ 1 0 1e7 0 0.2 1 0 0 0 0 1 0 0 0 1 1 ] ObjectInstance "o"`,
]

export function generate({ seed }) {
  const files = { 'scene.pbrt': `WorldBegin LightSource "infinite" ${SCENES[seed]} WorldEnd` }
  return { files, options: { cells: 2, routing: 'proxies' } }
}
