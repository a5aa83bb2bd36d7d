import { spawn } from 'node:child_process'
import { createInterface } from 'node:readline'

/** The first answer waits for the program to start. */
const TIMEOUT_MS = 15_000
/** One that a policy forbids must not be started again and again. */
const RESTART_MS = 60_000

/** A program that stays running, and answers each empty line with a line. It ends with its input. */
export class Coprocess {
  readonly #command: string
  readonly #args: string[]
  readonly #signal: AbortSignal
  readonly #waiting: ((line: string) => void)[] = []
  #running?: { prompt(): void; end(): void }
  #startedMs = -Infinity

  constructor(command: string, args: string[], signal: AbortSignal) {
    this.#command = command
    this.#args = args
    this.#signal = signal
  }

  /** Its answer; nothing if it is missing, fails or hangs. */
  async ask(): Promise<string> {
    if (!this.#running && performance.now() - this.#startedMs >= RESTART_MS) this.#start()
    const running = this.#running
    if (!running) return ''
    const answer = new Promise<string>((resolve) => this.#waiting.push(resolve))
    const timer = setTimeout(() => running.end(), TIMEOUT_MS)
    running.prompt()
    return answer.finally(() => clearTimeout(timer))
  }

  #start(): void {
    this.#startedMs = performance.now()
    try {
      const child = spawn(this.#command, this.#args, {
        stdio: ['pipe', 'pipe', 'ignore'],
        signal: this.#signal,
        windowsHide: true,
      })
      const end = (): void => {
        if (this.#running?.end !== end) return
        this.#running = undefined
        child.stdout.destroy()
        if (child.pid !== undefined) child.kill('SIGKILL')
        for (const resolve of this.#waiting.splice(0)) resolve('')
      }
      child.on('error', end).on('close', end)
      child.stdin.on('error', end)
      createInterface(child.stdout)
        .on('line', (line) => this.#waiting.shift()?.(line))
        .on('error', end)
      this.#running = { prompt: () => child.stdin.write('\n'), end }
    } catch {
      // Some failures to start are thrown, not emitted. They too leave it without an answer.
    }
  }
}
