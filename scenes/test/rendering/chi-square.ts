// One test for every sampler: do its samples fall where its density says?

/** In standard deviations. A right sampler exceeds it about once in 30,000 seeds. */
export const REJECTION = 4
const LEAST_EXPECTED = 5

/** How unlikely the counts are, as a normal deviate (Wilson and Hilferty). Bins that expect little are pooled. */
export function surprise(observed, expected) {
  const pool = { observed: 0, expected: 0 }
  const bins = [pool]
  expected.forEach((count, bin) => {
    if (count >= LEAST_EXPECTED) return bins.push({ observed: observed[bin], expected: count })
    pool.observed += observed[bin]
    pool.expected += count
  })
  const statistic = bins.reduce(
    (sum, bin) => sum + (bin.observed - bin.expected) ** 2 / Math.max(bin.expected, LEAST_EXPECTED),
    0,
  )
  const freedom = bins.length - 1
  if (freedom < 8) throw new Error(`${bins.length} bins are too few to tell.`)
  return (Math.cbrt(statistic / freedom) - 1 + 2 / (9 * freedom)) / Math.sqrt(2 / (9 * freedom))
}

/**
 * For a sampler of the unit square. `draw(index)` gives a point, or nothing for a lost sample, and
 * `density(u, v)` may then integrate to less than one.
 */
export function squareSurprise(draw, density, { samples = 100_000, side = 24, steps = 24 } = {}) {
  const observed = new Float64Array(side * side + 1)
  for (let index = 0; index < samples; index++) {
    const [column, row] = draw(index)?.map((value) => Math.min(Math.floor(value * side), side - 1)) ?? [
      0,
      side,
    ]
    observed[row * side + column]++
  }
  const expected = new Float64Array(observed.length)
  const fine = side * steps
  for (let row = 0; row < fine; row++) {
    for (let column = 0; column < fine; column++) {
      const share = density((column + 0.5) / fine, (row + 0.5) / fine) / fine ** 2
      expected[Math.floor(row / steps) * side + Math.floor(column / steps)] += samples * share
    }
  }
  // The midpoint rule is good to a few parts in a thousand, so that much may be missing or lost.
  const unexplained = samples - expected.reduce((sum, count) => sum + count) - observed.at(-1)
  if (Math.abs(unexplained) > 0.003 * samples + REJECTION * Math.sqrt(observed.at(-1))) return Infinity
  return surprise(observed.subarray(0, -1), expected.subarray(0, -1))
}

/** For a sampler of directions, with a density over solid angle. A zero vector is a lost sample. */
export function sphereSurprise(draw, density, options) {
  const toSquare = ([x, y, z]) =>
    x || y || z
      ? [Math.acos(Math.max(-1, Math.min(1, z))) / Math.PI, 0.5 + Math.atan2(y, x) / (2 * Math.PI)]
      : undefined
  return squareSurprise(
    (index) => toSquare(draw(index)),
    (u, v) => {
      const [sine, angle] = [Math.sin(Math.PI * u), 2 * Math.PI * (v - 0.5)]
      return (
        2 *
        Math.PI ** 2 *
        sine *
        density(sine * Math.cos(angle), sine * Math.sin(angle), Math.cos(Math.PI * u))
      )
    },
    options,
  )
}
