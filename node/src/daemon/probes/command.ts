import { execFile } from 'node:child_process'

const TIMEOUT_MS = 5000

/** What a command prints; nothing if it is missing, fails or hangs. */
export function outputOf(command: string, args: string[], signal: AbortSignal): Promise<string> {
  if (signal.aborted) return Promise.resolve('')
  return new Promise<string>((resolve) => {
    execFile(command, args, { signal, timeout: TIMEOUT_MS, killSignal: 'SIGKILL' }, (error, output) =>
      resolve(error ? '' : output),
    )
    // Out of memory, it throws instead of calling back.
  }).catch(() => '')
}

/** The number in a pattern's first group. */
export function numberIn(output: string, pattern: RegExp): number | undefined {
  const digits = pattern.exec(output)?.[1]
  return digits === undefined ? undefined : Number(digits)
}
