import { type Platform, threadsWithin } from '@idlelight/node/agent'
import { GB } from '@idlelight/protocol'
import { webRTC } from '@libp2p/webrtc'
import { openTabStorage } from './tab-storage.ts'

/** Without shared memory each thread holds a copy of the scene, so many threads would leave it little room. */
const MOST_COPYING_THREADS = 4

/** Needs nothing that a plain-HTTP page lacks, and uses what a secure one adds. */
export async function createTabPlatform(): Promise<Platform> {
  const [storage, kernel] = await Promise.all([openTabStorage(), fetch('/tab/kernel.wasm')])
  // Someone may be working at this machine: take half of its cores and a quarter of its memory.
  const { hardwareConcurrency, deviceMemory = 4 } = navigator as Navigator & { deviceMemory?: number }
  const memoryBytes = Math.min(deviceMemory / 4, 2) * GB
  const cores = Math.max(1, Math.floor(hardwareConcurrency / 2))
  return {
    ...storage,
    kind: 'browser',
    kernel: new Uint8Array(await kernel.arrayBuffer()),
    threads: threadsWithin(memoryBytes, crossOriginIsolated ? cores : Math.min(cores, MOST_COPYING_THREADS)),
    memoryBytes,
    sharesMemory: crossOriginIsolated,
    // Without this empty list, libp2p would ask public STUN servers.
    network: async () => ({
      transports: [webRTC({ rtcConfiguration: { iceServers: [] } })],
      listen: ['/webrtc'],
    }),
    startThread,
    warn: (text) => console.warn(text),
  }
}

const startThread: Platform['startThread'] = (onReply, onCrash) => {
  const worker = new Worker('/tab/tracer-worker.js', { type: 'module' })
  worker.addEventListener('message', (event) => onReply(event.data))
  worker.addEventListener('error', (event) => onCrash(new Error(event.message || 'A worker could not start')))
  return { post: (request) => worker.postMessage(request), terminate: () => worker.terminate() }
}
