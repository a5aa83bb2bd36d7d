import { readFileSync } from 'node:fs'

/** Linux counts in hundredths of a second. */
const TICK_MS = 10

/** All that a process's threads have used. Nothing once it has gone. */
export function cpuMsOf(pid: number): number | undefined {
  try {
    const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ').slice(11)
    return (Number(user) + Number(system)) * TICK_MS
  } catch {
    return undefined
  }
}
