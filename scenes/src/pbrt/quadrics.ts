/** The shapes that the kernel intersects exactly. */
import { radians } from '../geometry/vector.ts'
import type { Quadric } from '../model.ts'
import type { Parameters } from './parameters.ts'

export type QuadricGeometry = Pick<Quadric, 'kind' | 'radius' | 'innerRadius' | 'zMin' | 'zMax' | 'phiMax'>

export function sphere(parameters: Parameters): QuadricGeometry {
  const common = radiusAndSweep(parameters)
  const { radius } = common
  const [zMin, zMax] = zRange(parameters, -radius, radius).map((z) => Math.min(Math.max(z, -radius), radius))
  return { kind: 'sphere', ...common, innerRadius: 0, zMin, zMax }
}

export function cylinder(parameters: Parameters): QuadricGeometry {
  const [zMin, zMax] = zRange(parameters, -1, 1)
  return { kind: 'cylinder', ...radiusAndSweep(parameters), innerRadius: 0, zMin, zMax }
}

export function disk(parameters: Parameters): QuadricGeometry {
  const height = parameters.float('height') ?? 0
  const innerRadius = Math.abs(parameters.float('innerradius') ?? 0)
  return { kind: 'disk', ...radiusAndSweep(parameters), innerRadius, zMin: height, zMax: height }
}

export function hasArea({ kind, radius, innerRadius, zMin, zMax, phiMax }: QuadricGeometry): boolean {
  return radius > innerRadius && phiMax > 0 && (kind === 'disk' || zMax > zMin)
}

export function radiusAndSweep(parameters: Parameters): { radius: number; phiMax: number } {
  const radius = parameters.float('radius') ?? 1
  if (radius < 0) throw parameters.invalid('radius', radius, 'above 0')
  return { radius, phiMax: sweepRadians(parameters) }
}

export function sweepRadians(parameters: Parameters): number {
  return radians(Math.min(Math.max(parameters.float('phimax') ?? 360, 0), 360))
}

export function zRange(parameters: Parameters, low: number, high: number): number[] {
  return [parameters.float('zmin') ?? low, parameters.float('zmax') ?? high].sort((a, b) => a - b)
}
