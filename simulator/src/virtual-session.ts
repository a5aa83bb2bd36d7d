import { Member, Meter, Roster } from '@idlelight/node/core'
import type { Task } from '@idlelight/protocol'
import type { CoordinatorMessage, LinkMessage, VolunteerMessage } from '@idlelight/protocol/mesh'
import { asCbor } from './encodings.ts'
import { offsetTile } from './lies.ts'
import type { VirtualMachine } from './virtual-machine.ts'
import { VirtualNetwork } from './virtual-network.ts'
import { VirtualScene } from './virtual-scene.ts'
import { Socket } from './wire.ts'

/** As in the real session. */
const SILENCE_MS = 20_000

/** One connection of a virtual machine to the coordinator, around the real member. */
export class VirtualSession {
  readonly machine: VirtualMachine
  readonly self: number
  readonly member: Member
  readonly roster = new Roster()
  scene?: VirtualScene
  readonly #control: Socket<CoordinatorMessage, VolunteerMessage>
  /** Only a liar needs to know them. */
  readonly #tasks = new Map<number, Task>()
  #heardAtMs: number

  constructor(machine: VirtualMachine, onEnd: () => void) {
    const { office, host, spec } = machine
    this.machine = machine
    this.#heardAtMs = office.clock.nowMs
    this.#control = new Socket(office.clock, host, asCbor<CoordinatorMessage>(), {
      onMessage: (message) => this.#obey(message),
      onClose: () => {
        office.sessions.delete(this.self)
        this.member.close()
        onEnd()
      },
    })
    this.self = office.coordinator.accept(machine.key, this.#control)
    this.member = new Member({
      self: this.self,
      threads: spec.threads,
      memoryBytes: spec.memoryBytes,
      roster: this.roster,
      meter: new Meter(),
      network: new VirtualNetwork(this),
      openScene: (job) => (this.scene = new VirtualScene(machine, office.jobs.get(job.id)!.scene)),
      toCoordinator: (message) => this.send(message),
      nowMs: () => office.clock.nowMs - machine.sleptMs,
      wallMs: () => office.clock.nowMs + machine.clockErrorMs,
      onTraced: (rays) => (machine.rays += rays),
      warn: (text) => office.warnings.push(text),
    })
    office.sessions.set(this.self, this)
    const capacity = {
      threads: spec.threads,
      memoryBytes: spec.memoryBytes,
      overheadBytes: 0,
      sceneCopies: 1,
    }
    this.send({
      type: 'offer',
      name: machine.key,
      kind: 'daemon',
      capacity,
      ports: null,
      cached: [...machine.cache],
    })
    this.member.setAvailable(!machine.paused)
    office.clock.every(SILENCE_MS / 4, () => {
      if (!host.frozen && office.clock.nowMs - this.#heardAtMs > SILENCE_MS) this.end()
      return !this.ended
    })
  }

  get ended(): boolean {
    return this.#control.closed
  }

  send(message: VolunteerMessage): void {
    this.machine.office.note(message.type)
    this.#control.send(this.falsify(message))
  }

  end(): void {
    this.#control.close(new Error('The session is over'))
  }

  falsify<Message extends VolunteerMessage | LinkMessage>(message: Message): Message {
    if (this.machine.currentLie === 'no packets' && message.type === 'packet')
      return { type: 'echo' } as Message
    if (this.machine.currentLie !== 'offset tiles' || !('tile' in message)) return message
    const task = this.#tasks.get(message.attempt)
    return task ? { ...message, tile: offsetTile(message.tile, task) } : message
  }

  /** For `falsify`. */
  overhear(message: CoordinatorMessage | LinkMessage): void {
    if (!this.machine.spec.lie) return
    if (message.type === 'describe') this.#tasks.set(message.attempt, message.task)
    if (message.type === 'lease')
      for (const { attempt, task } of message.leases) this.#tasks.set(attempt, task)
  }

  #obey(message: CoordinatorMessage): void {
    this.#heardAtMs = this.machine.office.clock.nowMs
    this.overhear(message)
    if (message.type !== 'welcome' && message.type !== 'refused') this.member.obey(message)
  }
}
