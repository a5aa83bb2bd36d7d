/** One seed: a random fleet, random jobs and a minute of random faults, under the invariants. */
import { MB } from '@idlelight/protocol'
import { FAULTS } from './faults.ts'
import { checkPicture, watch } from './invariants.ts'
import { LIES } from './lies.ts'
import { Office } from './office.ts'
import { Random } from './random.ts'
import { type JobSpec, type MachineSpec, type Scenario, Violation } from './scenario.ts'

const STORM_MS = 60_000
/** Many times what any of these frames needs, on the slowest of these links. */
const CALM_MS = 1_200_000
const SCENE_BYTES = 8 * MB

function drawScenario(seed: number): Scenario {
  const random = new Random(seed)
  // A large fleet is in several teams.
  const count = random.next() < 0.03 ? random.whole(64, 80) : random.whole(1, 8)
  const hasLiar = count >= 4 && random.next() < 0.3
  const machines = Array.from({ length: count }, (_, index): MachineSpec => ({
    raysPerSecond: random.scale(20_000, 400_000),
    threads: random.whole(1, 3),
    // To tell who lied, half of the fleet must be able to hold the scene.
    memoryBytes: SCENE_BYTES * (index === 0 || hasLiar ? 1 : random.pick([0.5, 1])),
    bytesPerSecond: random.scale(200_000, 100_000_000),
    latencyMs: random.scale(0.1, 40),
  }))
  // A packet that does not decode proves nothing against its sender until a second peer has had one too.
  if (hasLiar) random.pick(machines).lie = { kind: random.pick(LIES), fromMs: 0 }
  const fleetRays = machines.reduce((sum, it) => sum + it.raysPerSecond, 0)
  const jobCount = hasLiar ? 1 : random.pick([1, 1, 2, 3])
  const jobs = Array.from({ length: jobCount }, (_, index): JobSpec => {
    const [width, height] = [random.whole(17, 90), random.whole(17, 70)]
    const paths = ((fleetRays / 6) * (count > 8 ? 2 : random.scale(5, 40))) / jobCount
    return {
      id: `job-${index}`,
      submitter: random.pick(['a', 'b']),
      priority: random.pick([0, 0, 1]),
      width,
      height,
      samplesPerPixel: Math.min(Math.ceil(paths / (width * height)), 65536),
      scene: { cells: random.pick([1, 2, 3, 4, 8, 13]), onward: random.pick([0.2, 0.4, 0.8]) },
      sceneBytes: SCENE_BYTES,
    }
  })
  return { seed, machines, jobs }
}

/**
 * @param log hears of everything that is done to the fleet
 * @returns the office as it is at the end
 * @throws Violation
 */
export async function runStorm(seed: number, log: (line: string) => void = () => {}): Promise<Office> {
  const scenario = drawScenario(seed)
  log(JSON.stringify(scenario))
  const office = new Office(scenario)
  const { clock, random } = office
  const say = (what: string): void => log(`${(clock.nowMs / 1000).toFixed(3).padStart(8)} s  ${what}`)
  const violation = watch(office)
  await office.run(2000)
  for (const job of scenario.jobs) office.submit(job)

  // A liar can only be named while there are others to ask, so its fleet keeps its members.
  const hasLiar = scenario.machines.some((machine) => machine.lie)
  const names = Object.keys(FAULTS).filter((name) => !hasLiar || /message|clock|disk|peer/.test(name))
  for (let count = random.whole(1, 25); count > 0; count--) {
    const [name, machine] = [random.pick(names), random.pick(office.machines)]
    const startMs = (STORM_MS / 2) * random.next()
    const durationMs = random.scale(100, STORM_MS / 2)
    clock.after(startMs, () => {
      say(`${name}: ${machine.key}, for ${(durationMs / 1000).toFixed(1)} s`)
      const end = FAULTS[name](machine, office)
      if (end) clock.after(durationMs, end)
    })
  }

  await office.run(STORM_MS + CALM_MS, () => office.allFinished || violation() !== undefined)
  say(`the end, with ${office.finishedAtMs.size} of ${office.jobs.size} jobs finished`)
  const violated = violation()
  if (violated) throw violated
  if (!office.allFinished) throw new Violation('A frame did not end after the faults had stopped.')
  for (const job of scenario.jobs) checkPicture(office, job)
  return office
}
