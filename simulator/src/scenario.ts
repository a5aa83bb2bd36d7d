import type { SchedulerOptions } from '@idlelight/coordinator/core'
import type { Lie } from './lies.ts'
import type { ModelScene } from './model-kernel.ts'

export interface MachineSpec {
  /** Of all its threads together. */
  raysPerSecond: number
  threads: number
  memoryBytes: number
  bytesPerSecond: number
  latencyMs: number
  lie?: Lie
}

export interface JobSpec {
  id: string
  submitter: string
  priority: number
  width: number
  height: number
  samplesPerPixel: number
  scene: ModelScene
  /** Shared equally by its cells. */
  sceneBytes: number
}

export interface Scenario {
  seed: number
  machines: MachineSpec[]
  jobs: JobSpec[]
  scheduler?: Pick<SchedulerOptions, 'audits' | 'sizing'>
}

/** An invariant does not hold. */
export class Violation extends Error {
  override readonly name = 'Violation'
}
