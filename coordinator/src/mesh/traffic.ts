import type { Socket } from 'node:net'

/** The bytes on the coordinator's mesh sockets, both ways and the relay included, scene downloads aside. */
export class Traffic {
  readonly #open = new Set<Socket>()
  #closedBytes = 0
  #blobBytes = 0

  get bytes(): number {
    let bytes = this.#closedBytes - this.#blobBytes
    for (const socket of this.#open) bytes += socket.bytesRead + socket.bytesWritten
    return bytes
  }

  watch(socket: Socket): void {
    this.#open.add(socket)
    socket.once('close', () => {
      this.#open.delete(socket)
      this.#closedBytes += socket.bytesRead + socket.bytesWritten
    })
  }

  async *excluding(download: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    for await (const chunk of download) {
      yield chunk
      this.#blobBytes += chunk.byteLength
    }
  }
}
