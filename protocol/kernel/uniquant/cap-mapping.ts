import { UnitVector } from './unit-vector'

/**
 * Moves a vector along its great circle through `center`, so that the cap which it bounds has `gain` times the
 * area. Even densities stay even. A cap's share of the sphere and its inverse are the gains that undo each other.
 */
export function scaleCap(vector: UnitVector, center: UnitVector, gain: f64, target: UnitVector): void {
  const before = vector.shareWithin(center)
  const after = min(before * gain, 1)
  // The ratio of the two sines, with the factor that vanishes at the centre taken out.
  const spread = sqrt((gain * (1 - after)) / max(1 - before, 1e-16))
  const along = 1 - 2 * after - spread * (1 - 2 * before)
  target.setAlong(
    spread * vector.x + along * center.x,
    spread * vector.y + along * center.y,
    spread * vector.z + along * center.z,
  )
}
