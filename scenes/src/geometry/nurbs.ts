import type { Patch } from './tessellate.ts'

/** One direction of a NURBS surface. It has `knots.length - order` control points, and spans `from` to `to`. */
export interface Spline {
  order: number
  knots: ArrayLike<number>
  from: number
  to: number
}

/** `points` holds (wx, wy, wz, w) for each control point, with u running fastest. */
export function nurbsPatch(splineU: Spline, splineV: Spline, points: ArrayLike<number>): Patch {
  const columns = splineU.knots.length - splineU.order
  return (u, v) => {
    const [basisU, basisV] = [basis(splineU, u), basis(splineV, v)]
    const sum = [0, 0, 0, 0]
    basisV.weights.forEach((weightV, j) => {
      basisU.weights.forEach((weightU, i) => {
        const point = 4 * ((basisV.first + j) * columns + basisU.first + i)
        for (let c = 0; c < 4; c++) sum[c] += weightU * weightV * points[point + c]
      })
    })
    return [sum[0] / sum[3], sum[1] / sum[3], sum[2] / sum[3]]
  }
}

/** The weights of the `order` control points from `first` on, by the Cox-de Boor recurrence. */
function basis({ order, knots, from, to }: Spline, fraction: number): { first: number; weights: number[] } {
  const t = from + fraction * (to - from)
  const end = knots[knots.length - order]
  let span = order - 1
  while (knots[span + 1] <= t && knots[span + 1] < end) span++

  const weights = [1]
  for (let degree = 1; degree < order; degree++) {
    let carried = 0
    for (let i = 0; i < degree; i++) {
      const [low, high] = [knots[span + 1 + i - degree], knots[span + 1 + i]]
      const share = weights[i] / (high - low)
      weights[i] = carried + (high - t) * share
      carried = (t - low) * share
    }
    weights.push(carried)
  }
  return { first: span + 1 - order, weights }
}
