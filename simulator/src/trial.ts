/** How near one frame comes to the ideal time, which is its work over the fleet's speed. */
import type { Sizing } from '@idlelight/coordinator/core'
import { GB, MB } from '@idlelight/protocol'
import { checkPicture, raysOf } from './invariants.ts'
import { Office } from './office.ts'
import { Random } from './random.ts'
import { type JobSpec, type MachineSpec, Violation } from './scenario.ts'

const SLOWEST_RAYS_PER_SECOND = 50_000
const SPREAD = 20
const RAYS_PER_PATH = 5.6

export interface Trial {
  seed: number
  volunteers: number
  /** About how long the frame should take. */
  seconds: number
  cells: number
  /** The share of the fleet that crashes each minute, and is replaced by newcomers of the same speeds. */
  churn?: number
  /** Every task is two seconds of the average volunteer's work, and nobody races. */
  equalTasks?: boolean
  /** Default: 4 MB. */
  sceneBytes?: number
  /** Default: 1920×1080. */
  size?: { width: number; height: number }
}

export interface Outcome {
  /** From submission to the end of the last audit, over the ideal time. */
  ratio: number
  seconds: number
  auditedShare: number
  reassigned: number
  /** Real time that the coordinator's code took, for each virtual second. */
  coordinatorCores: number
  coordinatorBytesPerSecond: number
  commitsPerSecond: number
  downloadedBytes: number
}

function drawFleet(count: number, random: Random): MachineSpec[] {
  return Array.from({ length: count }, (_, index) => ({
    raysPerSecond: SLOWEST_RAYS_PER_SECOND * SPREAD ** (index / (count - 1)),
    threads: 1,
    memoryBytes: GB,
    bytesPerSecond: random.pick([12.5e6, 125e6]),
    latencyMs: random.scale(0.2, 10),
  }))
}

export async function runTrial(trial: Trial): Promise<Outcome> {
  const { seed, volunteers, seconds, cells, churn = 0, sceneBytes = 4 * MB } = trial
  const { width, height } = trial.size ?? { width: 1920, height: 1080 }
  const machines = drawFleet(volunteers, new Random(seed))
  const fleetRaysPerSecond = machines.reduce((sum, it) => sum + it.raysPerSecond, 0)
  const pathsPerSecond = fleetRaysPerSecond / RAYS_PER_PATH
  const equal: Sizing = { taskPaths: () => (2 * pathsPerSecond) / volunteers, racesStragglers: false }
  const office = new Office({ seed, machines, scheduler: { sizing: trial.equalTasks ? equal : undefined } })
  const samplesPerPixel = Math.round((seconds * pathsPerSecond) / (width * height))
  const scene = { cells, onward: 0.35 }
  const job: JobSpec = {
    id: 'frame',
    submitter: 'a',
    priority: 0,
    width,
    height,
    samplesPerPixel,
    scene,
    sceneBytes,
  }
  await office.run(2000)
  if (churn > 0) replaceMachines(office, 60_000 / (churn * volunteers))

  const { clock, coordinator } = office
  const traffic = (): number => coordinator.host.sentBytes + coordinator.host.receivedBytes
  const before = { nowMs: clock.nowMs, busyMs: coordinator.busyMs, bytes: traffic() }
  office.submit(job)
  await office.run(20_000 * seconds, () => office.allFinished)
  if (!office.allFinished) throw new Violation('The frame did not end.')
  checkPicture(office, job)
  const tookSeconds = (clock.nowMs - before.nowMs) / 1000
  const { paths, auditedPaths, reassigned } = coordinator.store.report(job.id)
  return {
    ratio: (tookSeconds * fleetRaysPerSecond) / raysOf(job),
    seconds: tookSeconds,
    auditedShare: auditedPaths / paths,
    reassigned,
    coordinatorCores: (coordinator.busyMs - before.busyMs) / 1000 / tookSeconds,
    coordinatorBytesPerSecond: (traffic() - before.bytes) / tookSeconds,
    commitsPerSecond: office.counts.get('result')! / tookSeconds,
    downloadedBytes: coordinator.downloads.sentBytes,
  }
}

/** Every other one vanishes without closing its sockets, as when a lid is shut. */
function replaceMachines(office: Office, periodMs: number): void {
  const present = [...office.machines]
  office.clock.every(periodMs, () => {
    const at = office.random.whole(0, present.length - 1)
    if (office.machines.length % 2 === 0) present[at].crash()
    else present[at].freeze()
    present[at] = office.addMachine(present[at].spec)
    return true
  })
}
