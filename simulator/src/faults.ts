import type { Office } from './office.ts'
import type { VirtualMachine } from './virtual-machine.ts'
import type { Host } from './wire.ts'

/** It begins at once. @returns what ends it, unless it is over by itself */
type Fault = (machine: VirtualMachine, office: Office) => (() => void) | void

function partition(from: Host, to: Host): () => void {
  to.deafTo.add(from)
  return () => {
    to.deafTo.delete(from)
    to.catchUp()
  }
}

/** A few times among the next messages, so that it strikes packets as well as heartbeats. */
function mishap(kind: 'lose' | 'repeat'): Fault {
  return ({ host }, { coordinator, random }) => {
    const { mishaps } = random.pick([host, host, coordinator.host])
    for (let count = random.whole(1, 5); count > 0; count--)
      mishaps.push(...Array<undefined>(random.whole(0, 20)), kind)
  }
}

export const FAULTS: Record<string, Fault> = {
  crash(machine) {
    machine.crash()
    return () => machine.start()
  },
  freeze(machine) {
    machine.freeze()
    return () => machine.thaw()
  },
  pause(machine) {
    machine.setPaused(true)
    return () => machine.setPaused(false)
  },
  'hung workers': (machine) => machine.session?.scene?.hang(),
  'a wrong clock': (machine, { random }) => void (machine.clockErrorMs += random.pick([-1, 1]) * 3_600_000),
  'deaf to a peer': ({ host }, { machines, random }) => partition(random.pick(machines).host, host),
  'deaf to the coordinator': ({ host }, { coordinator }) => partition(coordinator.host, host),
  'unheard by the coordinator': ({ host }, { coordinator }) => partition(host, coordinator.host),
  'a slow link'({ host, spec }) {
    host.bytesPerSecond = Math.min(spec.bytesPerSecond, 400_000)
    return () => (host.bytesPerSecond = spec.bytesPerSecond)
  },
  'a lost message': mishap('lose'),
  'a repeated message': mishap('repeat'),
  'a killed coordinator'(_, { coordinator }) {
    coordinator.kill()
    return () => coordinator.running || coordinator.start()
  },
  'a full disk'(_, { coordinator }) {
    coordinator.diskIsFull = true
    return () => (coordinator.diskIsFull = false)
  },
}
