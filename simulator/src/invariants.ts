import { mostLeases } from '@idlelight/coordinator/core'
import { outboxLimitBytes } from '@idlelight/node/core'
import { KB, type PartialTile, type Task, TileSums } from '@idlelight/protocol'
import { MAX_WINDOW_BYTES } from '@idlelight/protocol/mesh'
import { truthAt } from './model-kernel.ts'
import type { Office } from './office.ts'
import { type JobSpec, Violation } from './scenario.ts'

/** A packet may start while there is any credit: one that is all but full, and then the largest group. */
const MOST_INBOX_BYTES = MAX_WINDOW_BYTES + 256 * KB

export function isRight({ scene }: JobSpec, task: Task, tile: PartialTile): boolean {
  const found = TileSums.blank(task)
  found.add(tile)
  return found.sums.every((sum, at) => {
    const pixel = Math.floor(at / 3)
    const [x, y] = [task.x + (pixel % task.width), task.y + Math.floor(pixel / task.width)]
    return Number(sum) === truthAt(scene, x, y, task.firstSample, task.firstSample + task.sampleCount).light
  })
}

/** All the rays of a frame. */
export function raysOf({ scene, width, height, samplesPerPixel }: JobSpec): number {
  let rays = 0
  for (let y = 0; y < height; y++)
    for (let x = 0; x < width; x++) rays += truthAt(scene, x, y, 0, samplesPerPixel).rays
  return rays
}

/** Checks what must hold at all times. @returns the first violation so far, whenever it is called */
export function watch(office: Office): () => Violation | undefined {
  let first: Violation | undefined
  const require = (holds: boolean, what: () => string): void => {
    if (!holds) first ??= new Violation(`At ${(office.clock.nowMs / 1000).toFixed(3)} s, ${what()}`)
  }
  const isHonest = office.machines.every((machine) => !machine.spec.lie)
  office.onCommit = (job, task, tile) =>
    require(!isHonest || isRight(office.jobs.get(job)!, task, tile), () =>
      `wrong sums were committed for ${JSON.stringify(task)}.`)

  office.clock.every(50, () => {
    require(!isHonest || office.warnings.length === 0, () => `someone warned: ${office.warnings[0]}`)
    for (const { key, spec, session } of office.machines) {
      const quarantine = office.coordinator.scheduler?.reputations.quarantineOf(key)
      require(Boolean(spec.lie) || !quarantine || /hang|finish/.test(quarantine), () =>
        `honest ${key} was blamed: ${quarantine}`)
      if (!session) continue
      const { outboxBytes, links } = session.member.peers
      require(outboxBytes <= outboxLimitBytes(spec.threads), () =>
        `${key} had ${outboxBytes} bytes in its outbox.`)
      require(links.every((link) => link.inboxBytes <= MOST_INBOX_BYTES), () =>
        `${key} had too much in an inbox.`)
      const leases = office.coordinator.scheduler?.seatOf(session.self)?.leases.size ?? 0
      require(leases <= mostLeases(spec.threads), () => `${key} had ${leases} leases.`)
    }
    return true
  })
  return () => first
}

/** Every sample of a finished job is in its picture once, and its report has counted every ray once. */
export function checkPicture(office: Office, job: JobSpec): void {
  const { store } = office.coordinator
  const { width, height, samplesPerPixel } = job
  const picture = store.tiles.radiance(job.id, store.prepared(job.id).frame)
  for (let pixel = 0; pixel < width * height; pixel++) {
    const [x, y] = [pixel % width, Math.floor(pixel / width)]
    const right = Math.fround(truthAt(job.scene, x, y, 0, samplesPerPixel).light / samplesPerPixel)
    if (picture[3 * pixel] !== right)
      throw new Violation(`Pixel ${x}, ${y} of ${job.id} is ${picture[3 * pixel]}, not ${right}.`)
  }
  const { paths, rays } = store.report(job.id)
  if (paths !== width * height * samplesPerPixel || rays !== raysOf(job)) {
    throw new Violation(`The report of ${job.id} counts ${paths} paths and ${rays} rays.`)
  }
}
