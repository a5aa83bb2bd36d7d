import { numberIn, outputOf } from './command.ts'
import type { Probes } from './probes.ts'

export function macosProbes(signal: AbortSignal): Probes {
  const idleMs = async (): Promise<number | undefined> => {
    const output = await outputOf('ioreg', ['-r', '-d', '1', '-c', 'IOHIDSystem'], signal)
    const idleNs = numberIn(output, /"HIDIdleTime" = (\d+)/)
    return idleNs === undefined ? undefined : idleNs / 1e6
  }
  return {
    input: [{ name: 'macOS', idleMs }],
    async onBattery() {
      const source = /drawing from '(\w+) Power'/.exec(await outputOf('pmset', ['-g', 'ps'], signal))?.[1]
      return source === undefined ? undefined : source !== 'AC'
    },
  }
}
