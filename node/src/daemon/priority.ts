import { readdirSync } from 'node:fs'
import { constants, getPriority, setPriority } from 'node:os'

/** Not the lowest: on a machine that its owner fills, the daemon still needs a moment to notice and to let go. */
const LOW = constants.priority.PRIORITY_BELOW_NORMAL

/** @throws if the system does not allow it */
export function lowerPriority(): void {
  if (getPriority() >= LOW) return
  setPriority(LOW)
  if (process.platform !== 'linux') return
  // On Linux each thread has its own. Later ones inherit it, but V8's and libuv's are running already.
  for (const thread of readdirSync('/proc/self/task')) {
    try {
      setPriority(Number(thread), LOW)
    } catch {
      // It has ended since it was listed.
    }
  }
}
