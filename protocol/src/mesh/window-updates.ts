import type { Stream } from '@libp2p/interface'
import { KB } from '../sizes.ts'

/** A quarter of the least window, so a sender never waits for what is held back. */
const BYTES_PER_UPDATE = 64 * KB

interface YamuxStream {
  handleData(frame: { header: { length: number } }): void
  sendWindowUpdate(): void
}

/**
 * Yamux answers every frame with a window update, which costs both ends as much as a small message does. This leaves out
 * all but one for every `BYTES_PER_UPDATE`. The next one grants all that the others would have.
 */
export function spareWindowUpdates(stream: Stream & Partial<YamuxStream>): void {
  const [handleData, sendWindowUpdate] = [
    stream.handleData?.bind(stream),
    stream.sendWindowUpdate?.bind(stream),
  ]
  // WebRTC has streams of its own.
  if (!handleData || !sendWindowUpdate) return
  let owedBytes = 0
  let isReceiving = false
  stream.handleData = (frame) => {
    owedBytes += frame.header.length
    isReceiving = true
    try {
      handleData(frame)
    } finally {
      isReceiving = false
    }
  }
  stream.sendWindowUpdate = () => {
    if (isReceiving && owedBytes < BYTES_PER_UPDATE) return
    owedBytes = 0
    sendWindowUpdate()
  }
}
