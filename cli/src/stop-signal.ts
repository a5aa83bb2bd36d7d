import { constants } from 'node:os'

/** The process has been asked to stop. */
export class Interrupted extends Error {
  override readonly name = 'Interrupted'
  readonly status: number

  constructor(signal: NodeJS.Signals) {
    super(`Stopped by ${signal}`)
    this.status = 128 + constants.signals[signal]
  }
}

/** Cleaning up takes a moment. If it should hang, the user must still get the terminal back. */
const CLEAN_UP_MS = 3000

/** Aborts with `Interrupted` on Ctrl-C, on SIGTERM, and when the process that forked this one has gone. */
export function stopSignal(): AbortSignal {
  const stopping = new AbortController()
  function stop(signal: NodeJS.Signals): void {
    const reason = new Interrupted(signal)
    stopping.abort(reason)
    setTimeout(() => process.exit(reason.status), CLEAN_UP_MS).unref()
  }
  process.on('SIGINT', stop).on('SIGTERM', stop).on('SIGHUP', stop)
  process.on('disconnect', () => stop('SIGHUP'))
  if (process.send && !process.connected) stop('SIGHUP')
  return stopping.signal
}
