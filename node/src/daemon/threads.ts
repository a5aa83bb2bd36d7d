import { Worker } from 'node:worker_threads'
import type { Platform } from '../agent/index.ts'
import { collectGarbage } from './garbage.ts'

let ending: Promise<unknown> | undefined

export const startThread: Platform['startThread'] = (onReply, onCrash) => {
  const worker = new Worker(new URL('tracer-worker.ts', import.meta.url))
  worker.on('message', onReply).on('error', onCrash)
  return {
    post: (request) => worker.postMessage(request),
    terminate() {
      ending = Promise.allSettled([ending, worker.terminate()]).then(() => {})
    },
  }
}

/** V8 does not feel the weight of a shared memory, and would keep a dead one while the next is being filled. */
export async function reclaimMemory(): Promise<void> {
  if (!ending) return
  await ending
  collectGarbage('major')
}
