import { asError } from '@idlelight/protocol/mesh'
import type { Agent } from '../agent/index.ts'
import { lowerPriority } from './priority.ts'
import { readCpuTimes } from './probes/cpu-load.ts'
import { linuxProbes } from './probes/linux.ts'
import { macosProbes } from './probes/macos.ts'
import type { Probes } from './probes/probes.ts'
import { windowsProbes } from './probes/windows.ts'
import { repeat } from './repeat.ts'
import { DEFAULT_SPELLS, type QuietSpells, type Use } from './use-judge.ts'
import { watchUse } from './use-watch.ts'

const BATTERY_GAP_MS = 5000

export interface CourtesyOptions {
  /** Work on battery too. Default: false. */
  onBattery?: boolean
  /** Default: `DEFAULT_SPELLS`. */
  spells?: QuietSpells
  log(text: string): void
}

function probesOfThisSystem(signal: AbortSignal): Probes {
  if (process.platform === 'win32') return windowsProbes(signal)
  return process.platform === 'darwin' ? macosProbes(signal) : linuxProbes(signal)
}

/**
 * Lowers the process's priority, and keeps the agent paused while the machine is in use or on battery.
 * @returns what stops the watching
 */
export function giveWay(agent: Agent, options: CourtesyOptions): () => void {
  const { onBattery: worksOnBattery = false, spells = DEFAULT_SPELLS } = options
  const stopping = new AbortController()
  const { signal } = stopping
  const probes = probesOfThisSystem(signal)
  let use: Use = 'unknown'
  let onBattery = worksOnBattery ? false : undefined
  let inputProbe: string | undefined
  let logged: string | undefined

  const apply = (): void => {
    const checking = use === 'unknown' || onBattery === undefined
    if (checking) return agent.setPaused('checking', true)
    agent.setPaused('battery', onBattery === true)
    agent.setPaused('in-use', use === 'in-use')
    agent.setPaused('checking', false)
    const text = onBattery ? ON_BATTERY : use === 'free' ? FREE : inUse(inputProbe, spells)
    if (text !== logged) options.log((logged = text))
  }

  try {
    lowerPriority()
  } catch (error) {
    options.log(`Running at normal priority, which cannot be lowered: ${asError(error).message}`)
  }
  apply()
  watchUse(
    {
      input: probes.input,
      cpuTimes: readCpuTimes,
      spells,
      nowMs: () => performance.now(),
      hasJob: () => agent.status.job !== undefined,
      onDetection: (probe) => options.log(detecting((inputProbe = probe))),
      onUse: (judged) => {
        use = judged
        apply()
      },
    },
    signal,
  )
  if (!worksOnBattery) {
    repeat(BATTERY_GAP_MS, signal, async () => {
      const reading = await probes.onBattery()
      if (signal.aborted) return
      if ((reading ?? onBattery) === undefined) options.log('Cannot tell whether this machine is on battery.')
      // One lost answer does not mean that it has been plugged in.
      onBattery = reading ?? onBattery ?? false
      apply()
    })
  }
  return () => stopping.abort()
}

const FREE = 'Available: the machine is not in use.'
const ON_BATTERY = 'Paused: the machine is on battery. With --on-battery it would work all the same.'

function inUse(inputProbe: string | undefined, spells: QuietSpells): string {
  const until = inputProbe ? `${spells.inputMs / 1000} s without input` : 'a spell with little CPU load'
  return `Paused: the machine is in use. It goes on after ${until}; with --always it would not wait.`
}

function detecting(inputProbe: string | undefined): string {
  if (inputProbe) return `Detecting use by keyboard and mouse (${inputProbe}).`
  if (readCpuTimes()) return 'Detecting use by the CPU load of other programs: no desktop reports its input.'
  return 'Cannot detect use: this system reports neither input nor CPU load.'
}
