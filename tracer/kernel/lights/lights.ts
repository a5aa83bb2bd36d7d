import { LightKind } from '../../dist/layout'
import { xOf, yOf, zOf } from '../vector'
import { pick } from '../warp'
import { common } from '../workspace'
import { sampleAreaLight } from './area-light'
import { sampleDeltaLight } from './delta-light'
import { sampleEnvironment } from './environment'
import { lightSample } from './light-sample'

export const hasLights = common.lightChoice.count > 0

/**
 * Fills `lightSample`. It depends on nothing but its arguments, so a volunteer that is sent a shadow
 * ray's origin can work out where the ray goes.
 */
export function sampleLights(origin: v128, random: v128): void {
  const light = common.lights.at(pick(common.lightChoice, zOf(random)))
  lightSample.isDelta = light.kind >= LightKind.point && light.kind <= LightKind.distant
  if (light.kind <= LightKind.quadric) sampleAreaLight(light, origin, xOf(random), yOf(random))
  else if (lightSample.isDelta) sampleDeltaLight(light, origin)
  else sampleEnvironment(light, xOf(random), yOf(random))
  lightSample.density *= light.chance
}
