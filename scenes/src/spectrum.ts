/** Spectra as linear sRGB. There is no white balance: a flat spectrum has luminance 1 and is a little pink. */
import { mapRgb, xyzToRgb } from './color.ts'
import type { Rgb, Vec3 } from './model.ts'

const SHORTEST_NM = 360
const LONGEST_NM = 830

/** Planck's second radiation constant, and Wien's displacement constant. */
const PLANCK_NM_KELVIN = 1.438777e7
const WIEN_NM_KELVIN = 2.897772e6

/** The CIE 1931 observer, by the multi-lobe fit of Wyman, Sloan and Shirley (JCGT, 2013). */
function observer(nm: number): Vec3 {
  const lobe = (peakNm: number, below: number, above: number): number =>
    Math.exp(-0.5 * ((nm - peakNm) * (nm < peakNm ? below : above)) ** 2)
  return [
    0.362 * lobe(442, 0.0624, 0.0374) +
      1.056 * lobe(599.8, 0.0264, 0.0323) -
      0.065 * lobe(501.1, 0.049, 0.0382),
    0.821 * lobe(568.8, 0.0213, 0.0247) + 0.286 * lobe(530.9, 0.0613, 0.0322),
    1.217 * lobe(437, 0.0845, 0.0278) + 0.681 * lobe(459, 0.0385, 0.0725),
  ]
}

const OBSERVER = Array.from({ length: LONGEST_NM - SHORTEST_NM + 1 }, (_, i) => observer(SHORTEST_NM + i))

/** `power` is asked for rising wavelengths. */
function spectrumToRgb(power: (nm: number) => number): Rgb {
  const xyz = [0, 0, 0]
  const flat = [0, 0, 0]
  OBSERVER.forEach((response, i) => {
    const value = power(SHORTEST_NM + i)
    for (let c = 0; c < 3; c++) {
      xyz[c] += value * response[c]
      flat[c] += response[c]
    }
  })
  // The true curves have equal areas, so dividing each by its own removes the fit's bias.
  return xyzToRgb(mapRgb((c) => xyz[c] / flat[c]))
}

/** From (wavelength in nm, value) pairs in any order: linear between them, and level beyond the ends. */
export function sampledToRgb(pairs: ArrayLike<number>): Rgb {
  const samples = Array.from({ length: pairs.length / 2 }, (_, i) => ({
    nm: pairs[2 * i],
    value: pairs[2 * i + 1],
  })).sort((a, b) => a.nm - b.nm)
  let next = 0
  return spectrumToRgb((nm) => {
    while (next < samples.length && samples[next].nm <= nm) next++
    if (next === 0) return samples[0].value
    const [below, above] = [samples[next - 1], samples.at(next)]
    if (!above) return below.value
    return below.value + ((above.value - below.value) * (nm - below.nm)) / (above.nm - below.nm)
  })
}

/** A black body whose spectrum peaks at 1. */
export function blackbodyToRgb(kelvin: number): Rgb {
  if (kelvin <= 0) return [0, 0, 0]
  const planck = (nm: number): number => 1 / (nm ** 5 * Math.expm1(PLANCK_NM_KELVIN / (nm * kelvin)))
  const peak = planck(WIEN_NM_KELVIN / kelvin)
  return peak > 0 ? spectrumToRgb((nm) => planck(nm) / peak) : [0, 0, 0]
}
