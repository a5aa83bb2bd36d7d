import type { PartialTile, Task } from '@idlelight/protocol'
import { Clock } from './clock.ts'
import { Random } from './random.ts'
import type { JobSpec, MachineSpec, Scenario } from './scenario.ts'
import { VirtualCoordinator } from './virtual-coordinator.ts'
import { VirtualMachine } from './virtual-machine.ts'
import type { VirtualSession } from './virtual-session.ts'

/** A coordinator and its fleet, on virtual time. All that happens follows from the scenario's seed. */
export class Office {
  readonly clock = new Clock()
  readonly random: Random
  readonly coordinator: VirtualCoordinator
  readonly machines: VirtualMachine[] = []
  /** By member number. */
  readonly sessions = new Map<number, VirtualSession>()
  readonly jobs = new Map<string, JobSpec>()
  readonly finishedAtMs = new Map<string, number>()
  /** How often each kind of message was sent and each rare thing happened. */
  readonly counts = new Map<string, number>()
  readonly warnings: string[] = []
  onCommit?: (job: string, task: Task, tile: PartialTile) => void

  constructor({ seed, machines, scheduler = {} }: Omit<Scenario, 'jobs'>) {
    this.random = new Random(seed)
    this.coordinator = new VirtualCoordinator(this, scheduler)
    this.coordinator.start()
    for (const spec of machines) this.addMachine(spec)
  }

  get allFinished(): boolean {
    return this.finishedAtMs.size === this.jobs.size
  }

  addMachine(spec: MachineSpec): VirtualMachine {
    const machine = new VirtualMachine(this, `machine-${this.machines.length}`, spec)
    this.machines.push(machine)
    this.clock.after(1000 * this.random.next(), () => machine.start())
    return machine
  }

  submit(job: JobSpec): void {
    this.jobs.set(job.id, job)
    this.coordinator.submit(job)
  }

  note(event: string): void {
    this.counts.set(event, (this.counts.get(event) ?? 0) + 1)
  }

  /** Stops early if `isOver` says so. */
  run(durationMs: number, isOver = (): boolean => false): Promise<void> {
    const endMs = this.clock.nowMs + durationMs
    return this.clock.runUntil(() => this.clock.nowMs >= endMs || isOver())
  }
}
