import { flushCompileCache } from 'node:module'
import { parentPort, type Worker, type WorkerOptions } from 'node:worker_threads'
import { startWorker } from './start-worker.ts'

const early = new Map<string, Worker>()

/** Loads a worker's code ahead of its first question. The next `KeptWorker` of that name takes it. */
export function startEarly(name: string, options: WorkerOptions): void {
  const worker = startWorker(name, options)
  const forget = (): void => {
    if (early.get(name) === worker) early.delete(name)
  }
  early.set(name, worker)
  worker.on('error', forget).on('exit', forget).unref()
}

/** A worker that answers one question after another, so that it loads its code, and what else it keeps, only once. */
export class KeptWorker<Question, Answer> {
  readonly #name: string
  readonly #idleMs?: number
  #worker?: Worker
  #turn: Promise<unknown> = Promise.resolve()
  #idling?: NodeJS.Timeout

  /**
   * @param name a file of this folder, which calls `answerWith`
   * @param idleMs after which it stops. The next question starts it again.
   */
  constructor(name: string, idleMs?: number) {
    this.#name = name
    this.#idleMs = idleMs
  }

  /** @param handedOver the question's buffers that are not copied, and are of no use here afterwards */
  ask(question: Question, signal: AbortSignal, handedOver: ArrayBuffer[] = []): Promise<Answer> {
    const answer = this.#turn.then(() => this.#put(question, signal, handedOver))
    this.#turn = answer.catch(() => {})
    return answer
  }

  /** Its end gives all its memory back. */
  async stop(): Promise<void> {
    clearTimeout(this.#idling)
    const worker = this.#worker
    this.#worker = undefined
    await worker?.terminate()
  }

  async #put(question: Question, signal: AbortSignal, handedOver: ArrayBuffer[]): Promise<Answer> {
    signal.throwIfAborted()
    clearTimeout(this.#idling)
    const worker = (this.#worker ??= this.#start())
    const { promise, resolve, reject } = Promise.withResolvers<Answer>()
    const abort = (): void => reject(signal.reason)
    const exit = (): void => reject(new Error('A worker ended without an answer'))
    signal.addEventListener('abort', abort)
    worker.on('message', resolve).on('error', reject).on('exit', exit).postMessage(question, handedOver)
    try {
      const answer = await promise
      if (this.#idleMs) this.#idling = setTimeout(() => void this.stop(), this.#idleMs)
      return answer
    } catch (error) {
      await this.stop()
      throw error
    } finally {
      signal.removeEventListener('abort', abort)
      worker.off('message', resolve).off('error', reject).off('exit', exit)
    }
  }

  #start(): Worker {
    const worker = early.get(this.#name) ?? startWorker(this.#name)
    early.delete(this.#name)
    worker.ref()
    const forget = (): void => {
      if (this.#worker === worker) this.#worker = undefined
    }
    return worker.on('error', forget).on('exit', forget)
  }
}

/** The worker's side. If `answer` throws, the worker ends and the asker gets the error. */
export function answerWith(answer: (question: never) => Promise<unknown>): void {
  // It may be terminated at any time, which would not save what it has compiled.
  flushCompileCache()
  parentPort!.on(
    'message',
    (question) => void answer(question as never).then((it) => parentPort!.postMessage(it)),
  )
}
