// About how bright the first light is in a sample's direction, without a texel: its tables are in proportion to that.
import { fourOf } from '../four'
import { sumOf } from '../vector'
import { pick } from '../warp'
import { reserveRecord } from '../workspace'
import { radianceAt, tilesDensity, tilesOf } from './environment'
import { MapPoint, sampleTiles } from './environment-map'
import { hasFloors } from './guide'
import { firstLight, hasSurround } from './lights'

const PROBES: u32 = 64

function measureBrightnessPerDensity(): f32 {
  const probe = reserveRecord<MapPoint>()
  let sum: f32 = 0
  for (let index: u32 = 0; index < PROBES; index++) {
    probe.tile = pick(tilesOf(firstLight), (f32(index) + 0.5) / f32(PROBES))
    probe.u = (f32(index & 7) + 0.5) / 8
    probe.v = (f32(index >> 3) + 0.5) / 8
    sampleTiles(firstLight.map, fourOf(probe))
    const density = tilesDensity(firstLight, probe)
    if (density > 0) sum += sumOf(radianceAt(firstLight, probe.place)) / density
  }
  return sum / (3 * f32(PROBES))
}

const brightnessPerDensity: f32 = hasFloors && hasSurround ? measureBrightnessPerDensity() : 0

/** The mean of its channels. The point must have been sampled or located. */
export function skyBrightnessAt(on: MapPoint): f32 {
  return brightnessPerDensity * tilesDensity(firstLight, on)
}
