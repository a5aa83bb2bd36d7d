import { ProtocolError } from './errors.ts'

const MODULUS = 2 ** 16

/**
 * Numbers the messages of a channel, so that a transport which loses or repeats one cannot upset a count of
 * rays. Everything above a channel may then rely on this: each message arrives once, or the channel closes.
 */
export class Numbering {
  #sent = 0
  #received = 0

  stamp<Message>(message: Message): Message & { n: number } {
    return { ...message, n: this.#sent++ % MODULUS }
  }

  /**
   * A peer of another version may send no number, and must still be heard in order to be refused.
   * @returns false for a repeat
   * @throws if a message has gone missing
   */
  admits(message: unknown): boolean {
    const { n = this.#received } = Object(message) as { n?: unknown }
    if (typeof n !== 'number') throw new ProtocolError('A message has a bad number')
    const ahead = (n - this.#received) & (MODULUS - 1)
    if (ahead >= MODULUS / 2) return false
    if (ahead > 0) throw new Error('A message was lost')
    this.#received++
    return true
  }
}
