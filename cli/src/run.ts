import { CommanderError } from 'commander'
import { createProgram } from './program.ts'
import { Interrupted, stopSignal } from './stop-signal.ts'
import { endProgress, say } from './terminal.ts'

/** By name, so that the modules which throw them need not be loaded. */
const USER_MISTAKES = ['UsageError', 'SceneError', 'RefusedError', 'StorageError']

/** Runs one command and ends the process: 0 done, 2 wrong usage or bad input, 1 anything else. */
export async function run(argv: string[]): Promise<never> {
  // A reader that has gone, as `head` does, is no reason for a stack trace or to skip the clean-up.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {})
  const signal = stopSignal()
  const status = await createProgram(signal)
    .parseAsync(argv)
    .then(
      () => 0,
      (error: unknown) => explain(signal.aborted ? signal.reason : error),
    )
  endProgress()
  for (const stream of [process.stdout, process.stderr]) {
    await new Promise((resolve) => stream.write('', resolve))
  }
  process.exit(status)
}

function explain(error: unknown): number {
  if (error instanceof Interrupted) return error.status
  // Commander has already printed its message, or the help.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2
  const { name, message } = error instanceof Error ? error : new Error(String(error))
  say(`error: ${message}`)
  return USER_MISTAKES.includes(name) ? 2 : 1
}
