import { readFileSync } from 'node:fs'
import { cpus, getPriority } from 'node:os'

/** The unit of /proc/stat. */
const TICK_MS = 10
/** The kernel's work for a niced program is not counted as niced. Another daemon is allowed this much of it. */
const SYSTEM_SHARE_OF_NICED = 0.25
const MOST_EXCUSED_CORES = 0.5

/** CPU time so far, summed over the cores. */
export interface CpuTimes {
  atMs: number
  userMs: number
  systemMs: number
  /** Only Linux tells it apart from `userMs`. */
  nicedMs: number
  /** This process's part of each. */
  own: { userMs: number; systemMs: number; nicedMs: number }
}

type MachineTimes = Omit<CpuTimes, 'atMs' | 'own'>

export function parseProcStat(text: string): MachineTimes | undefined {
  const ticks = /^cpu +(\d+) (\d+) (\d+) /.exec(text)
  if (!ticks) return undefined
  const [userMs, nicedMs, systemMs] = ticks.slice(1).map((count) => Number(count) * TICK_MS)
  return { userMs, nicedMs, systemMs }
}

function sumOverCores(): MachineTimes | undefined {
  const cores = cpus()
  const sum = (kind: 'user' | 'nice' | 'sys'): number => cores.reduce((ms, core) => ms + core.times[kind], 0)
  return cores.length > 0
    ? { userMs: sum('user') + sum('nice'), systemMs: sum('sys'), nicedMs: 0 }
    : undefined
}

/** Undefined if the system does not tell. */
export function readCpuTimes(): CpuTimes | undefined {
  const onLinux = process.platform === 'linux'
  try {
    // On Linux, `cpus()` also asks each core for its frequency, which is slow and wakes it.
    const machine = onLinux ? parseProcStat(readFileSync('/proc/stat', 'latin1')) : sumOverCores()
    const { user, system } = process.cpuUsage()
    const nicedMs = onLinux && getPriority() > 0 ? user / 1000 : 0
    const own = { userMs: user / 1000 - nicedMs, systemMs: system / 1000, nicedMs }
    return machine && { ...machine, own, atMs: performance.now() }
  } catch {
    return undefined
  }
}

/** How many cores other programs of normal priority took between two readings. */
export function othersLoad(before: CpuTimes, after: CpuTimes): number {
  const cores = (kind: keyof MachineTimes): number =>
    Math.max(0, after[kind] - before[kind] - (after.own[kind] - before.own[kind])) /
    (after.atMs - before.atMs)
  const excused = Math.min(cores('nicedMs') * SYSTEM_SHARE_OF_NICED, MOST_EXCUSED_CORES)
  return cores('userMs') + Math.max(0, cores('systemMs') - excused)
}
