import { Scheduler } from '../src/scheduling/scheduler.ts'
import { TaskQueue } from '../src/scheduling/task-queue.ts'
import { capacityOf, manifestOf } from './fixtures.ts'

export const FRAME = { width: 70, height: 50, samplesPerPixel: 300 }
export const IDLE = { rays: 0, batches: 0, busyMs: 0, arrivals: [] }

/** The real scheduler on a fake clock, with volunteers that act only when a test tells them to. */
export class Rig {
  nowMs = 0
  dropped = 0
  committed = []
  finished = []
  expelled = []
  mail = []
  /** Those that answer pings, and the progress that they tell of. */
  responsive = new Map()
  storageError = undefined

  constructor(options = {}) {
    const ignore = () => {}
    const records = {
      noteBegin: ignore,
      noteStop: ignore,
      noteHolding: ignore,
      noteDrops: (_, count) => (this.dropped += count),
      commit: (_, { task, parts }) => {
        this.parts = parts
        if (this.storageError) throw new Error(this.storageError)
        this.committed.push(task)
      },
      convict: () => new Map(),
      finish: (job) => this.finished.push(job),
    }
    const world = {
      records,
      nowMs: () => this.nowMs,
      random: () => 0.5,
      send: (member, message) => this.mail.push({ to: member, ...message }),
      expel: (member) => this.expelled.push(member),
      warn: ignore,
    }
    this.scheduler = new Scheduler(world, { audits: false, ...options })
  }

  addJob(id, cellSizes, { frame = FRAME, ...fields } = {}) {
    const job = {
      id,
      name: id,
      submitter: 'studio',
      priority: 0,
      view: new Uint8Array(),
      earlier: [],
      disputed: [],
      ...fields,
    }
    this.scheduler.addJob({ ...job, manifest: manifestOf(cellSizes), tasks: new TaskQueue(frame, []) })
    this.scheduler.advance()
  }

  join(member, megabytes = 100, { key = `key ${member}`, cached = [] } = {}) {
    const offer = { name: key, kind: 'daemon', capacity: capacityOf(megabytes), ports: null, cached }
    this.scheduler.disconnect(member)
    this.scheduler.connect({ member, peerId: key, host: '' }, offer)
    this.responsive.set(member, IDLE)
    this.say(member, { type: 'availability', available: true })
  }

  leave(member) {
    this.scheduler.disconnect(member)
    this.scheduler.advance()
  }

  say(member, message) {
    this.scheduler.receive(member, message)
    this.scheduler.advance()
  }

  latest(member, type) {
    return this.mail.findLast((message) => message.to === member && message.type === type)
  }

  assigned(member) {
    return this.latest(member, 'assign').cells.map((cell) => cell.index)
  }

  load(...members) {
    for (const member of members) {
      const revision = this.latest(member, 'assign')?.revision ?? 0
      this.say(member, { type: 'holding', revision, peakBytes: 0, downloadedBytes: 0, downloadMs: 0 })
    }
  }

  leases(member) {
    return [...(this.scheduler.seatOf(member)?.leases ?? [])]
  }

  attempts(member) {
    return this.leases(member).map((lease) => lease.attempt)
  }

  finish(member, attempts = this.attempts(member)) {
    const shares = [{ member, rays: 0 }]
    for (const attempt of attempts)
      this.say(member, { type: 'result', attempt, tile: new Uint8Array(), shares })
  }

  wait(durationMs) {
    for (const endMs = this.nowMs + durationMs; this.nowMs < endMs;) {
      this.nowMs = Math.min(this.nowMs + 100, endMs)
      const before = this.mail.length
      this.scheduler.tick()
      this.scheduler.advance()
      for (const { to, type, attempts } of this.mail.slice(before)) {
        const progress = this.responsive.get(to)
        if (type === 'ping' && progress) this.say(to, { type: 'heartbeat', attempts, progress })
      }
    }
  }
}

export function rendering(cellSizes, ...members) {
  const rig = new Rig()
  for (const member of members) rig.join(member)
  rig.addJob('job', cellSizes)
  rig.load(...members)
  return rig
}
