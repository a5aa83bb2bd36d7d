import { serveTracing, type ThreadRequest } from '@idlelight/node/tracer-thread'

const serve = serveTracing((reply, transfer) => postMessage(reply, { transfer }))
addEventListener('message', (event: MessageEvent<ThreadRequest>) => serve(event.data))
