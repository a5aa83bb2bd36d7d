/** Tells the files of other pbrt versions from broken ones. Nothing in a file states its version. */
import { type Place, SceneError } from '../scene-error.ts'

const OTHER_VERSIONS = [
  { version: 'pbrt-v2', words: /^(Renderer|SurfaceIntegrator|Volume|VolumeIntegrator)$/ },
  { version: 'pbrt-v4', words: /^(Attribute|ColorSpace|Import|Option|Film "(rgb|gbuffer|spectral)")$/ },
]

const V4_MATERIALS =
  /^((coated)?(diffuse|conductor)|(thin)?dielectric|diffusetransmission|interface|measured)$/

/** Throws if `words` begin a statement that only another version has. */
export function rejectOtherVersion(words: string, place: Place): void {
  const other = OTHER_VERSIONS.find((candidate) => candidate.words.test(words))
  if (other) throw otherVersion(other.version, words, place)
}

/** These prove nothing alone: pbrt-v3 renders a material that it does not know as matte. */
export function isV4Material(type: string): boolean {
  return V4_MATERIALS.test(type)
}

export function otherVersion(version: string, evidence: string, place: Place): SceneError {
  return new SceneError(
    `this looks like a ${version} scene (it has ${evidence}); only pbrt-v3 is supported`,
    place,
  )
}
