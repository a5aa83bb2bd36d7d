import type { BlobRef } from '@idlelight/protocol'
import type { Lie } from './lies.ts'
import type { Office } from './office.ts'
import type { MachineSpec } from './scenario.ts'
import { VirtualSession } from './virtual-session.ts'
import { Host } from './wire.ts'

const RETRY_MS = 1000
/** Batches vary by this much either way. */
const JITTER = 0.2

/** A volunteer's computer: its cores, its link, its cache, and all that can befall it. */
export class VirtualMachine {
  readonly office: Office
  readonly key: string
  readonly spec: MachineSpec
  readonly host: Host
  readonly cache = new Set<string>()
  session?: VirtualSession
  rays = 0
  paused = false
  sleptMs = 0
  clockErrorMs = 0
  #running = false
  /** When each thread is free, on a clock that stops while the machine is frozen. */
  readonly #busyUntilMs: number[]
  #frozenAtMs = 0
  readonly #heldUp: (() => void)[] = []

  constructor(office: Office, key: string, spec: MachineSpec) {
    this.office = office
    this.key = key
    this.spec = spec
    this.host = new Host(spec.bytesPerSecond, spec.latencyMs)
    this.#busyUntilMs = Array<number>(spec.threads).fill(0)
  }

  get currentLie(): Lie['kind'] | undefined {
    const { lie } = this.spec
    return lie && this.office.clock.nowMs >= lie.fromMs ? lie.kind : undefined
  }

  start(): void {
    this.#running = true
    this.#connect()
  }

  /** Its peers see its sockets close. */
  crash(): void {
    this.#running = false
    this.thaw()
    this.session?.end()
  }

  setPaused(paused: boolean): void {
    this.paused = paused
    this.#whenAwake(() => this.session?.member.setAvailable(!this.paused))
  }

  freeze(): void {
    if (!this.host.frozen) this.#frozenAtMs = this.office.clock.nowMs
    this.host.frozen = true
  }

  thaw(): void {
    if (!this.host.frozen) return
    this.host.frozen = false
    this.sleptMs += this.office.clock.nowMs - this.#frozenAtMs
    // Its workers are quicker to wake than its network, and come back with stale work.
    for (const action of this.#heldUp.splice(0)) action()
    this.office.clock.after(0, () => this.host.catchUp())
  }

  wait(durationMs: number): Promise<void> {
    return new Promise((resolve) => this.office.clock.after(durationMs, () => this.#whenAwake(resolve)))
  }

  compute(thread: number, rays: number, done: () => void): void {
    const { clock, random } = this.office
    const { threads, raysPerSecond } = this.spec
    const nowMs = clock.nowMs - this.sleptMs
    const durationMs = ((1000 * rays * threads) / raysPerSecond) * (1 + JITTER * (2 * random.next() - 1))
    this.#busyUntilMs[thread] = Math.max(this.#busyUntilMs[thread], nowMs) + durationMs
    clock.after(this.#busyUntilMs[thread] - nowMs, () => this.#whenAwake(done))
  }

  /** All from the coordinator, although a real daemon would try its peers. @returns how long it took */
  async download({ hash, byteLength }: BlobRef): Promise<number> {
    const { nowMs } = this.office.clock
    const servedMs = this.office.coordinator.downloads.transmit(byteLength, nowMs) - nowMs
    const durationMs = Math.max(servedMs, (1000 * byteLength) / this.host.bytesPerSecond)
    await this.wait(durationMs)
    this.cache.add(hash)
    return durationMs
  }

  #whenAwake(action: () => void): void {
    if (this.host.frozen) this.#heldUp.push(action)
    else action()
  }

  #connect(): void {
    if (!this.#running || this.session) return
    const { host, running } = this.office.coordinator
    const retry = (): void => {
      this.session = undefined
      this.office.clock.after(RETRY_MS * this.office.random.scale(0.25, 2), () => this.#connect())
    }
    if (!running || this.host.frozen || host.deafTo.has(this.host) || this.host.deafTo.has(host)) retry()
    else this.session = new VirtualSession(this, retry)
  }
}
