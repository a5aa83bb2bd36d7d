import { parentPort } from 'node:worker_threads'
import { serveTracing } from '../agent/tracer-thread.ts'

const port = parentPort!
port.on(
  'message',
  serveTracing((reply, transfer) => port.postMessage(reply, transfer)),
)
