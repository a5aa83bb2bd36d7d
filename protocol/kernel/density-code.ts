// Multiple importance sampling needs a bounce's density where the bounce lands. Any pair of weights that
// adds up to one is unbiased, so both strategies use the density rounded to a power of two: five bits.

export const DENSITY_BITS: u32 = 5
/** A mirror, a smooth refraction or the camera: light sampling could not have found this direction. */
export const SPECULAR: u8 = 31

/** Code 1 stands for 2^-7. */
const FLOAT_EXPONENT_OF_ZERO: i32 = 127 - 8

export function encodeDensity(density: f32): u8 {
  if (!(density > 0)) return 0
  const nearestExponent = (reinterpret<i32>(density) + 0x400000) >> 23
  return u8(min(max(nearestExponent - FLOAT_EXPONENT_OF_ZERO, 1), i32(SPECULAR) - 1))
}

/** Not for `SPECULAR`. */
export function decodeDensity(code: u8): f32 {
  return code === 0 ? 0 : reinterpret<f32>((i32(code) + FLOAT_EXPONENT_OF_ZERO) << 23)
}
