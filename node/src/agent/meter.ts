import type { Share } from '@idlelight/protocol/mesh'
import type { Attempt } from './attempt.ts'

/**
 * Traffic and memory, for a job's report. Traffic is counted where it arrives, and travels with the
 * partial tiles: so all of it has been counted by the time that the last tile is committed.
 */
export class Meter {
  forwards = 0
  packetBytes = 0
  wireBytes = 0
  peakBytes = 0

  reset(): void {
    this.forwards = this.packetBytes = this.wireBytes = this.peakBytes = 0
  }

  noteMemory(bytes: number): void {
    this.peakBytes = Math.max(this.peakBytes, bytes)
  }

  takeShare(member: number, { rays, droppedSamples }: Attempt): Share {
    const { forwards, packetBytes, peakBytes } = this
    // A download is counted in, and a little later out again.
    const wireBytes = Math.max(this.wireBytes, 0)
    this.wireBytes -= wireBytes
    this.forwards = this.packetBytes = 0
    return { member, rays, droppedSamples, forwards, packetBytes, wireBytes, peakBytes }
  }
}
