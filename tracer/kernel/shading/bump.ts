import { BUMP_STEP, Texture } from '../../dist/layout'
import { point } from '../geometry/surface-point'
import { add, addScaled, cross, dot, facing, normalize, vector, xOf } from '../vector'
import { lookUp } from './texture'

function heightAt(bump: Texture, du: f32, dv: f32): f32 {
  const position = addScaled(addScaled(point.position, point.alongU, du), point.alongV, dv)
  return xOf(lookUp(bump, add(point.uv, vector(du, dv, 0)), position))
}

/** Tilts the shading frame of `point` by the slope of a height texture. */
export function applyBump(bump: Texture): void {
  const height = heightAt(bump, 0, 0)
  const alongU = addScaled(
    point.alongU,
    point.shadingNormal,
    (heightAt(bump, BUMP_STEP, 0) - height) / BUMP_STEP,
  )
  const alongV = addScaled(
    point.alongV,
    point.shadingNormal,
    (heightAt(bump, 0, BUMP_STEP) - height) / BUMP_STEP,
  )
  const normal = cross(normalize(alongU), normalize(alongV))
  if (!(dot(normal, normal) > 1e-20)) return
  point.alongU = alongU
  point.shadingNormal = facing(normalize(normal), point.normal)
}
