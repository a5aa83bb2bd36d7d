import * as layout from '@idlelight/tracer/layout'
import { checkRange } from './check-range.ts'

/** Variants of `uniquant`, for measuring it. */
export interface UniquantOptions {
  /** Default `fibonacci-table`. `none` leaves out the cap mapping too. */
  grouping?: 'spherical' | 'fibonacci' | 'fibonacci-table' | 'none'
  /** Default `octahedral`. */
  quantiser?: 'octahedral' | 'fibonacci'
  /** A direction's width with 2^13 groups. Default 16. */
  diffuseBits?: number
  /** The same after a mirror, glass or a narrow lobe. Default 24. */
  specularBits?: number
  /** Rounds every camera ray and bounce as it is made, as the thesis's trials do. For one cell. Default false. */
  atBirth?: boolean
}

const MIN_BITS = 8
const MAX_BITS = 32

export function writeUniquant(blob: layout.BlobWriter, options: UniquantOptions = {}): number {
  const { grouping = 'fibonacci-table', quantiser, diffuseBits = 16, specularBits = 24, atBirth } = options
  checkRange('width of a diffuse direction', diffuseBits, MIN_BITS, MAX_BITS)
  checkRange('width of a specular direction', specularBits, MIN_BITS, MAX_BITS)
  return blob.record(layout.Uniquant, {
    diffuseBits,
    specularBits,
    maps: Number(grouping !== 'none'),
    sphericalGroups: Number(grouping === 'spherical'),
    looksUp: Number(grouping === 'fibonacci-table'),
    fibonacciCodes: Number(quantiser === 'fibonacci'),
    atBirth: Number(atBirth === true),
  })
}
