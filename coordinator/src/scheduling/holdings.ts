import type { Manifest } from '@idlelight/protocol'
import { bytesToHold, type Capacities, type Placement } from './placement.ts'

export interface Holding {
  /** What the member was last told to hold. */
  assigned: number[]
  /** Those of them that it has loaded. Rays are routed only to these. */
  ready: number[]
  revision: number
}

/** Leads the fleet from the cells that it holds to the cells of a placement, with no gap in between. */
export class Holdings {
  readonly members = new Map<number, Holding>()
  readonly #manifest: Manifest
  readonly #nextRevision: () => number

  constructor(manifest: Manifest, nextRevision: () => number) {
    this.#manifest = manifest
    this.#nextRevision = nextRevision
  }

  /** For each cell, the members that have it loaded. */
  get holders(): number[][] {
    const holders = this.#manifest.cells.map((): number[] => [])
    for (const [member, { ready }] of this.members) for (const cell of ready) holders[cell].push(member)
    return holders
  }

  get settled(): boolean {
    return [...this.members.values()].every(({ assigned, ready }) => ready.length === assigned.length)
  }

  /** An answer to an earlier assignment says nothing about the present one. */
  confirm(member: number, revision: number): boolean {
    const holding = this.members.get(member)
    if (holding?.revision !== revision) return false
    holding.ready = holding.assigned
    return true
  }

  /** @returns the members whose assignment has changed */
  approach(placement: Placement, fleet: Capacities): number[] {
    const arrived = new Set<number>()
    for (const [member, cells] of placement) {
      for (const cell of this.members.get(member)?.ready ?? []) if (cells.includes(cell)) arrived.add(cell)
    }
    return [...placement].flatMap(([member, cells]) => {
      // A cell that is moving stays with its old holder, memory allowing, until the new one has it.
      const lingering = this.members.get(member)?.ready.filter((cell) => !arrived.has(cell)) ?? []
      const both = [...new Set([...cells, ...lingering])].sort((a, b) => a - b)
      const capacity = fleet.get(member)!
      const fits = bytesToHold(this.#manifest, capacity, both) <= capacity.memoryBytes
      return this.#assign(member, fits ? both : cells) ? [member] : []
    })
  }

  #assign(member: number, assigned: number[]): boolean {
    const holding = this.members.get(member)
    if (holding?.assigned.join() === assigned.join()) return false
    const ready = holding?.ready.filter((cell) => assigned.includes(cell)) ?? []
    this.members.set(member, { assigned, ready, revision: this.#nextRevision() })
    return true
  }
}
