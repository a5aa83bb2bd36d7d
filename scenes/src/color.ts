/** Linear sRGB: its transfer curve, and how XYZ values and spectra become it. */
import type { Rgb, Vec3 } from './model.ts'

export function srgbToLinear(value: number): number {
  return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4
}

export function linearToSrgb(value: number): number {
  return value <= 0.0031308 ? value * 12.92 : 1.055 * value ** (1 / 2.4) - 0.055
}

export function luminance(r: number, g: number, b: number): number {
  return 0.2126729 * r + 0.7151522 * g + 0.072175 * b
}

export function gray(value: number): Rgb {
  return [value, value, value]
}

export function mapRgb(channel: (index: number) => number): Rgb {
  return [channel(0), channel(1), channel(2)]
}

/** Colours outside the gamut come out with a negative channel. */
export function xyzToRgb([x, y, z]: Vec3): Rgb {
  return [
    3.2404542 * x - 1.5371385 * y - 0.4985314 * z,
    -0.969266 * x + 1.8760108 * y + 0.041556 * z,
    0.0556434 * x - 0.2040259 * y + 1.0572252 * z,
  ]
}
