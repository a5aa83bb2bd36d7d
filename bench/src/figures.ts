/** A measured figure, with the target that it is held to if it has one. */
export interface Figure {
  name: string
  value: number
  /** Default 2. */
  decimals?: number
  unit: string
  detail: string
  atLeast?: number
  atMost?: number
}

export function meetsTarget({ value, atLeast = -Infinity, atMost = Infinity }: Figure): boolean {
  return value >= atLeast && value <= atMost
}

export function describe(figure: Figure): string {
  const { name, value, decimals = 2, unit, detail, atLeast, atMost } = figure
  const target =
    atLeast === undefined ? (atMost === undefined ? '' : `at most ${atMost}`) : `at least ${atLeast}`
  const verdict = target && `${meetsTarget(figure) ? 'meets' : 'MISSES'} ${target}`
  return `  ${name.padEnd(34)} ${`${value.toFixed(decimals)}${unit}`.padEnd(15)} ${verdict.padEnd(20)} ${detail}`
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1]
}
