import type { BlobRef } from '@idlelight/protocol'
import {
  asError,
  type CoordinatorMessage,
  type LedgerMessage,
  type Link,
  type LinkKind,
  MAX_REASON_LENGTH,
  type MeshNode,
  type MessageOf,
  type PacketGroup,
  ProtocolError,
  type VolunteerMessage,
} from '@idlelight/protocol/mesh'
import type { Multiaddr } from '@multiformats/multiaddr'
import { Admission } from './admission.ts'
import { Exchange } from './exchange.ts'
import { HeldScene } from './held-scene.ts'
import type { Meter } from './meter.ts'
import { PeerBlobs } from './peer-blobs.ts'
import { Peers } from './peers.ts'
import type { Platform } from './platform.ts'
import type { Roster } from './roster.ts'

export type Order = Exclude<CoordinatorMessage, { type: 'welcome' | 'refused' }>

export interface MemberOptions {
  self: number
  platform: Platform
  kernel: WebAssembly.Module
  node: MeshNode
  circuit: Multiaddr
  roster: Roster
  meter: Meter
  toCoordinator(message: VolunteerMessage): void
  download(blob: BlobRef, signal: AbortSignal, place?: Uint8Array): Promise<Uint8Array>
  onTraced(rays: number): void
}

export interface Activity {
  job?: { name: string; heldCells: number; cells: number }
  links: LinkKind[]
}

interface Job {
  id: string
  name: string
  scene: HeldScene
  exchange: Exchange
  /** By hash, each blob of the latest assignment and the cells whose holders have it. */
  blobs: Map<string, number[]>
}

/** A volunteer that has been let in. It carries out the coordinator's orders until their connection ends. */
export class Member {
  readonly #peers: Peers
  readonly #blobs: PeerBlobs
  readonly #options: MemberOptions
  readonly #admission: Admission
  #holders: number[][] = []
  #job?: Job
  #awake = false

  constructor(options: MemberOptions) {
    this.#options = options
    this.#admission = new Admission(options.platform.threads, (congested) =>
      options.toCoordinator({ type: 'congestion', congested }),
    )
    this.#peers = new Peers({
      ...options,
      call: (member) => options.toCoordinator({ type: 'call', member }),
      onRays: (from, link, groups) => this.#receiveRays(from, link, groups),
      onMessage: (from, message) => this.#receiveMessage(from, message),
      onActivity: () => this.#wake(),
      onLinked: () => this.#announceLinks(),
      onLost: (member, reason) => this.#lose(member, reason),
    })
    this.#blobs = new PeerBlobs({
      ...options,
      cache: options.platform.cache,
      holds: (hash) => this.#job?.blobs.has(hash) ?? false,
    })
  }

  async listen(): Promise<void> {
    await this.#peers.listen()
    if (this.#options.platform.kind === 'daemon') await this.#blobs.serve()
  }

  get activity(): Activity {
    const links = this.#peers.linkKinds.map((link) => link.kind)
    if (!this.#job) return { links }
    const { name, scene } = this.#job
    return { links, job: { name, heldCells: scene.cells.size, cells: this.#holders.length } }
  }

  obey(order: Order): void {
    this.#wake()
    switch (order.type) {
      case 'ping':
        return this.#answerPing(order.oldestAttempt)
      case 'assign':
        return this.#hold(order)
      case 'unassign':
        return this.#leaveJob()
      case 'routes':
        this.#holders = order.holders
        return this.#peers.disconnect(this.#options.roster.replace(order.roster))
      case 'lease':
        return this.#job?.exchange.own(order.leases)
      case 'drop':
        return this.#job?.exchange.drop(order.attempts)
      case 'throttle':
        this.#admission.throttled = order.throttled
        return
      case 'call':
        this.#peers.linkTo(order.member)
    }
  }

  close(): void {
    this.#leaveJob()
    this.#peers.disconnect()
  }

  /** Events only change state. What follows from them is done here, once for all the events of a turn. */
  #wake(): void {
    if (this.#awake) return
    this.#awake = true
    // Not a timer: a hidden tab's timers all but stop.
    queueMicrotask(() => {
      this.#awake = false
      this.#peers.flush(true)
      this.#job?.exchange.advance()
      // The first flush made room for new paths; this one holds nothing back if a worker has no batch.
      this.#peers.flush((this.#job?.scene.pool?.leastBacklog ?? 0) > 0)
      this.#admission.observe(this.#peers.outboxBytes)
    })
  }

  #answerPing(oldestAttempt: number): void {
    const exchange = this.#job?.exchange
    exchange?.forgetBefore(oldestAttempt)
    exchange?.shed(this.#admission.bytesToShed(this.#peers.outboxBytes))
    this.#options.toCoordinator({ type: 'heartbeat', attempts: exchange?.ownedAttempts ?? [] })
  }

  #hold({ job: description, cells, revision }: MessageOf<'assign'>): void {
    const job = this.#job?.id === description.id ? this.#job : this.#enterJob(description)
    const { meter } = this.#options
    job.blobs = new Map([[description.common.hash, [...this.#holders.keys()]]])
    for (const { index, geometry, images } of cells) {
      for (const { hash } of [geometry, ...images]) job.blobs.set(hash, [index])
    }
    job.scene.hold(cells).then(
      () => {
        meter.noteMemory(job.scene.byteLength)
        this.#options.toCoordinator({ type: 'holding', revision, peakBytes: meter.peakBytes })
        this.#wake()
      },
      (error: unknown) => this.#fail(job, asError(error)),
    )
  }

  #enterJob(description: MessageOf<'assign'>['job']): Job {
    this.#leaveJob()
    this.#options.meter.reset()
    const scene = new HeldScene({
      ...this.#options,
      job: description,
      download: (blob, signal, place) => this.#download(blob, signal, place),
    })
    const exchange = new Exchange({
      ...this.#options,
      jobId: description.id,
      scene,
      peers: this.#peers,
      admission: this.#admission,
      holders: () => this.#holders,
      onTraced: (rays) => {
        this.#options.onTraced(rays)
        this.#wake()
      },
      onFailure: (error) => this.#fail(job, error),
    })
    const job: Job = { id: description.id, name: description.name, scene, exchange, blobs: new Map() }
    return (this.#job = job)
  }

  async #download(blob: BlobRef, signal: AbortSignal, place?: Uint8Array): Promise<Uint8Array> {
    const holders = this.#job?.blobs.get(blob.hash)?.flatMap((cell) => this.#holders[cell] ?? []) ?? []
    return (
      (await this.#blobs.fetch(blob, holders, signal, place)) ?? this.#options.download(blob, signal, place)
    )
  }

  #leaveJob(): void {
    this.#job?.exchange.abandon(() => true)
    this.#job?.scene.close()
    this.#job = undefined
  }

  #fail(job: Job, error: Error): void {
    // Leaving a job rejects whatever it was waiting for.
    if (job !== this.#job) return
    this.#options.platform.warn(`Cannot work on this job: ${error.message}`)
    this.#options.toCoordinator({
      type: 'trouble',
      job: job.id,
      reason: error.message.slice(0, MAX_REASON_LENGTH),
    })
    this.#leaveJob()
    this.#wake()
  }

  #receiveRays(from: number, link: Link, groups: PacketGroup[]): void {
    if (this.#job) this.#job.exchange.receiveRays(from, link, groups)
    else for (const group of groups) link.consume(group)
  }

  #receiveMessage(from: number, message: LedgerMessage): void {
    if (message.type === 'describe' && message.job !== this.#job?.id) {
      this.#options.toCoordinator({ type: 'abandon', attempts: [message.attempt] })
    } else {
      this.#job?.exchange.receiveMessage(from, message)
    }
  }

  #lose(member: number, reason: Error): void {
    if (reason instanceof ProtocolError) this.#options.platform.warn(`Dropped a peer: ${reason.message}`)
    this.#job?.exchange.abandon((attempt) => attempt.dependsOn(member))
    this.#announceLinks()
    this.#wake()
  }

  #announceLinks(): void {
    this.#options.toCoordinator({ type: 'links', links: this.#peers.linkKinds })
  }
}
