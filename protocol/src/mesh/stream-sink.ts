import type { Stream } from '@libp2p/interface'
import { pEvent } from 'p-event'

/**
 * The end of a pipe: writes to a stream no faster than it drains, then closes its writing side.
 * libp2p's `messageStreamToDuplex` would also keep a copy of all that the stream receives.
 */
export function sinkOf(stream: Stream): (chunks: AsyncIterable<Uint8Array>) => Promise<void> {
  return async (chunks) => {
    for await (const chunk of chunks) {
      // `stream.onDrain()` resolves at once from its second call on, so wait for the event itself.
      if (!stream.send(chunk)) await pEvent(stream, 'drain', { rejectionEvents: ['close'] })
    }
    await stream.close()
  }
}
