// Large and unequal fleets, in the simulator. Times are virtual, but for the coordinator's own.
import { MB } from '@idlelight/protocol'
import { type Outcome, runTrial, type Trial } from '@idlelight/simulator'
import type { Figure } from './figures.ts'

const SMALL = { width: 640, height: 360 }
const OFFICE: Trial = { seed: 1, volunteers: 100, seconds: 120, cells: 1, size: SMALL }

function figureOf(name: string, outcome: Outcome, target: Pick<Figure, 'atMost' | 'atLeast'> = {}): Figure {
  const { ratio, seconds, auditedShare, reassigned } = outcome
  const detail = `${seconds.toFixed(0)} s, ${(100 * auditedShare).toFixed(1)}% audited, ${reassigned} reassigned`
  return { name, value: ratio, decimals: 3, unit: '× ideal', detail, ...target }
}

export async function* benchSizing(): AsyncGenerator<Figure> {
  for (const cells of [1, 8]) {
    const trial = { ...OFFICE, cells }
    const sized = await runTrial(trial)
    yield figureOf(`100 volunteers, ${cells} cell(s)`, sized, { atMost: 1.15 })
    yield figureOf('  10% replaced a minute', await runTrial({ ...trial, churn: 0.1 }), { atMost: 1.35 })
    yield figureOf('  equal tasks', await runTrial({ ...trial, equalTasks: true }))
  }
}

export async function* benchScale(): AsyncGenerator<Figure> {
  for (const volunteers of [100, 1000, 10_000]) {
    // With no download, which the coordinator's link alone would decide.
    const outcome = await runTrial({ seed: 1, volunteers, seconds: 30, cells: 1, sceneBytes: 0 })
    yield figureOf(`${volunteers} volunteers`, outcome)
    yield {
      name: "  the coordinator's CPU",
      value: 100 * outcome.coordinatorCores,
      decimals: 0,
      unit: '% of a core',
      detail: `${(outcome.coordinatorBytesPerSecond / MB).toFixed(1)} MB/s, ${outcome.commitsPerSecond.toFixed(0)} results a second`,
    }
  }
}
