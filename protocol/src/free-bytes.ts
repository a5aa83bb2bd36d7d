/** Gives a whole buffer back now, where waiting for the collector would break a grant: an idle thread never collects. */
export function freeBytes(bytes: Uint8Array<ArrayBuffer>): void {
  bytes.buffer.transfer(0)
}
