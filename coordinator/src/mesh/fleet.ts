import { MB } from '@idlelight/protocol'
import {
  Channel,
  type CoordinatorMessage,
  endpointOf,
  type MessageOf,
  ProtocolError,
  type VolunteerMessage,
  volunteerMessage,
} from '@idlelight/protocol/mesh'
import type { Connection, Stream } from '@libp2p/interface'
import type { NodeSummary } from '../http/schemas.ts'
import type { Admission } from '../storage/invite-store.ts'

const SILENCE_MS = 12_000
const MAX_VOLUNTEER_MESSAGE_BYTES = 1 * MB
/** Time for a refusal to be read before its connection is cut. */
const FAREWELL_MS = 1000

/** One volunteer's stay, from the hello that let it in. */
export interface Visit {
  member: number
  peerId: string
  host: string
  offer?: MessageOf<'offer'>
  available: boolean
  links: MessageOf<'links'>['links']
}

export type WorkMessage = Exclude<
  VolunteerMessage,
  { type: 'hello' | 'offer' | 'availability' | 'links' | 'call' }
>

export interface FleetOptions {
  version: string
  admit(secret: string, peerId: string): Admission
  nowMs(): number
  onAvailability(visit: Visit): void
  onMessage(visit: Visit, message: WorkMessage): void
  warn(text: string): void
}

interface Line {
  channel: Channel<VolunteerMessage, CoordinatorMessage>
  connection: Connection
  heardAtMs: number
  /** Absent before the hello, and after the end. */
  visit?: Visit
  /** The id of the invite that let it in. */
  invite?: string
}

/** The volunteers' control streams: who is let in, who is still there, and what each has offered. */
export class Fleet {
  readonly #options: FleetOptions
  /** By member number. */
  readonly #lines = new Map<number, Line>()
  /** By key: a volunteer is its key, whatever its address. Those that are offline stay listed. */
  readonly #latest = new Map<string, Visit>()
  #nextMember = 1

  constructor(options: FleetOptions) {
    this.#options = options
  }

  has(peerId: string): boolean {
    return this.#lineOf(peerId) !== undefined
  }

  /** Also for one that has just left: results that it had a share in may still be on their way. */
  visitOf(member: number): Visit | undefined {
    return (
      this.#lines.get(member)?.visit ?? [...this.#latest.values()].find((visit) => visit.member === member)
    )
  }

  accept(stream: Stream, connection: Connection): void {
    const channel: Line['channel'] = new Channel({
      schema: volunteerMessage,
      maxMessageBytes: MAX_VOLUNTEER_MESSAGE_BYTES,
      onMessage: (message) => this.#receive(line, message),
      onClose: (reason) => {
        if (line.visit && reason instanceof ProtocolError) {
          this.#options.warn(`Dropped a volunteer: ${reason.message}`)
        }
        this.#end(line)
        connection.abort(reason)
      },
    })
    const line: Line = { channel, connection, heardAtMs: this.#options.nowMs() }
    channel.attach(stream)
  }

  send(member: number, message: CoordinatorMessage): void {
    this.#lines.get(member)?.channel.send(message)
  }

  /** Sends away all who joined by an invite. */
  expel(invite: string): void {
    for (const line of this.#lines.values()) {
      if (line.invite === invite) this.#refuse(line, 'This invite has been revoked. Ask for a new one.')
    }
  }

  /** Volunteers answer pings, and keep no time themselves: a hidden tab's timers all but stop. */
  ping(oldestAttempt: number): void {
    for (const { channel, heardAtMs } of this.#lines.values()) {
      if (this.#options.nowMs() - heardAtMs > SILENCE_MS) channel.close(new Error('It fell silent'))
      else channel.send({ type: 'ping', oldestAttempt })
    }
  }

  list(cellsOf: (member: number) => number[] | undefined): NodeSummary[] {
    return [...this.#latest.values()].flatMap(
      ({ member, peerId, offer, available, links }): NodeSummary[] => {
        if (!offer) return []
        const cells = cellsOf(member)
        const state = !this.#lines.has(member)
          ? 'offline'
          : !available
            ? 'paused'
            : cells
              ? 'working'
              : 'idle'
        const { threads, memoryBytes } = offer.capacity
        const live = links.flatMap(({ member: other, kind }) => {
          const to = this.#lines.get(other)?.visit?.peerId
          return to === undefined ? [] : [{ to, kind }]
        })
        return [
          {
            id: peerId,
            name: offer.name,
            kind: offer.kind,
            state,
            threads,
            memoryBytes,
            cells: cells ?? [],
            links: live,
          },
        ]
      },
    )
  }

  #receive(line: Line, message: VolunteerMessage): void {
    const { visit } = line
    line.heardAtMs = this.#options.nowMs()
    if (message.type === 'hello') return this.#greet(line, message)
    if (!visit) throw new ProtocolError('It spoke without being let in')
    switch (message.type) {
      case 'offer':
        if (visit.offer) throw new ProtocolError('It made a second offer')
        visit.offer = message
        return
      case 'availability':
        if (!visit.offer) throw new ProtocolError('It made no offer')
        return this.#setAvailable(visit, message.available)
      case 'links':
        visit.links = message.links
        return
      case 'call':
        return this.send(message.member, { type: 'call', member: visit.member })
      default:
        return this.#options.onMessage(visit, message)
    }
  }

  #greet(line: Line, hello: MessageOf<'hello'>): void {
    const { version } = this.#options
    if (line.visit) throw new ProtocolError('It said hello twice')
    const admission = this.#options.admit(hello.invite, line.connection.remotePeer.toString())
    if ('refusal' in admission) return this.#refuse(line, admission.refusal)
    line.invite = admission.invite
    if (hello.version !== version) {
      return this.#refuse(
        line,
        `This volunteer has version ${hello.version}, but the coordinator has version ${version}.`,
      )
    }
    const peerId = line.connection.remotePeer.toString()
    const earlier = this.#lineOf(peerId)
    if (earlier) this.#refuse(earlier, 'Another volunteer with the same key has taken over from this one.')

    const member = this.#nextMember++
    line.visit = {
      member,
      peerId,
      host: endpointOf(line.connection.remoteAddr).host,
      available: false,
      links: [],
    }
    this.#lines.set(member, line)
    this.#latest.set(peerId, line.visit)
    line.channel.send({ type: 'welcome', member })
  }

  #refuse(line: Line, reason: string): void {
    this.#end(line)
    line.channel.send({ type: 'refused', reason })
    setTimeout(() => line.channel.close(new Error(reason)), FAREWELL_MS).unref()
  }

  #end(line: Line): void {
    const { visit } = line
    if (!visit) return
    line.visit = undefined
    this.#lines.delete(visit.member)
    visit.links = []
    this.#setAvailable(visit, false)
  }

  #setAvailable(visit: Visit, available: boolean): void {
    if (visit.available === available) return
    visit.available = available
    this.#options.onAvailability(visit)
  }

  #lineOf(peerId: string): Line | undefined {
    const visit = this.#latest.get(peerId)
    return visit && this.#lines.get(visit.member)
  }
}
