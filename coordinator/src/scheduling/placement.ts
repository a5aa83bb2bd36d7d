/** Who holds which cells: as few each as cover the scene, with spare volunteers as replicas. */
import { cellBytes, footprintBytes, type Manifest, roomBytes } from '@idlelight/protocol'
import type { Capacity } from '@idlelight/protocol/mesh'

/** Each member's cells. One with no room for any cell is left out. */
export type Placement = Map<number, number[]>
export type Capacities = Map<number, Capacity>

export function bytesToHold(manifest: Manifest, capacity: Capacity, cells: number[]): number {
  return footprintBytes(
    capacity,
    manifest.common,
    cells.map((cell) => manifest.cells[cell]),
  )
}

/** Moves as little of the previous placement as it can. Returns nothing if the scene does not fit. */
export function placeCells(
  manifest: Manifest,
  fleet: Capacities,
  previous: Placement,
): Placement | undefined {
  const complete = (start?: Placement): Placement | undefined =>
    start && new Plan(manifest, fleet, start).complete([...manifest.cells.keys()])
  return complete(previous) ?? complete(cover(manifest, fleet))
}

/** If it says yes, `placeCells` succeeds for these volunteers, in any order. */
export function canHold(manifest: Manifest, fleet: Capacity[]): boolean {
  const wholeBytes = manifest.common.byteLength + cellBytes(manifest.cells)
  return (
    fleet.some((it) => roomBytes(it) > wholeBytes) || cover(manifest, new Map(fleet.entries())) !== undefined
  )
}

/** From scratch. Packing is greedy, so the volunteers are put in an order of their own, the roomiest first. */
function cover(manifest: Manifest, fleet: Capacities): Placement | undefined {
  const inOrder = [...manifest.cells.keys()]
  const sizes = manifest.cells.map((cell) => cellBytes([cell]))
  const largestFirst = inOrder.toSorted((a, b) => sizes[b] - sizes[a])
  const roomiest = new Map(
    [...fleet].sort((a, b) => roomBytes(b[1]) - roomBytes(a[1])).slice(0, sizes.length),
  )
  const plan = (order: number[]): Placement | undefined =>
    new Plan(manifest, roomiest, new Map()).complete(order)
  return plan(inOrder) ?? plan(largestFirst)
}

/** Makes out that those who hold nothing yet hold their share of the cells that they have in their caches. */
export function withCachedCells(
  manifest: Manifest,
  fleet: Capacities,
  previous: Placement,
  caches: Map<number, ReadonlySet<string>>,
): Placement {
  const seeded = new Map(previous)
  const copies = manifest.cells.map(() => 0)
  for (const cells of previous.values()) for (const cell of cells) copies[cell]++
  const fairShare = Math.ceil(copies.length / fleet.size)
  const fairCopies = Math.ceil(fleet.size / copies.length)
  for (const [member, capacity] of fleet) {
    if (previous.get(member)?.length) continue
    const cells: number[] = []
    const cached = [...copies.keys()].filter((cell) =>
      caches.get(member)?.has(manifest.cells[cell].geometry.hash),
    )
    for (const cell of cached.sort((a, b) => copies[a] - copies[b])) {
      if (cells.length === fairShare || copies[cell] >= fairCopies) break
      if (bytesToHold(manifest, capacity, [...cells, cell]) > capacity.memoryBytes) continue
      cells.push(cell)
      copies[cell]++
    }
    seeded.set(member, cells)
  }
  return seeded
}

/** A grant with which this fleet, if each of its members had it, would hold the scene. */
export function grantNeededBytes(manifest: Manifest, fleet: Capacities): number {
  const unlimited = new Map([...fleet].map(([member, it]) => [member, { ...it, memoryBytes: Infinity }]))
  const placement = placeCells(manifest, unlimited, new Map()) ?? []
  return Math.max(
    ...[...placement].map(([member, cells]) => bytesToHold(manifest, fleet.get(member)!, cells)),
  )
}

interface Holder {
  member: number
  capacity: Capacity
  /** Saves adding up its cells again and again in the common case. */
  fitsAll: boolean
  cells: number[]
  previous: number[]
}

class Plan {
  readonly #manifest: Manifest
  readonly #holders: Holder[]

  constructor(manifest: Manifest, fleet: Capacities, previous: Placement) {
    this.#manifest = manifest
    this.#holders = [...fleet].map(([member, capacity]) => ({
      member,
      capacity,
      fitsAll: footprintBytes(capacity, manifest.common, manifest.cells) <= capacity.memoryBytes,
      cells: [],
      previous: previous.get(member) ?? [],
    }))
  }

  complete(order: number[]): Placement | undefined {
    const covered = this.#keepOneHolderEach()
    if (!order.every((cell) => covered.has(cell) || this.#cover(cell))) return undefined
    while (this.#levelOnce());
    this.#replicate()
    const holding = this.#holders.filter((holder) => holder.cells.length > 0)
    return new Map(holding.map(({ member, cells }) => [member, cells.toSorted((a, b) => a - b)]))
  }

  /** Replicas start empty, so that they are the first to take over a cell that has lost its holder. */
  #keepOneHolderEach(): Set<number> {
    const covered = new Set<number>()
    for (const holder of this.#holders) {
      holder.cells = holder.previous.filter((cell) => !covered.has(cell))
      for (const cell of holder.cells) covered.add(cell)
    }
    return covered
  }

  /** Cells with consecutive numbers are neighbours, and a ray between two cells of one holder stays at home. */
  #cover(cell: number): boolean {
    const fairShare = Math.ceil(this.#manifest.cells.length / this.#holders.length)
    const neighbour = this.#holders.find(({ cells }) => cells.length < fairShare && cells.includes(cell - 1))
    const holder = [...(neighbour ? [neighbour] : []), ...this.#emptiestFirst()].find((it) =>
      this.#fits(it, cell),
    )
    holder?.cells.push(cell)
    return holder !== undefined
  }

  /** Moves one cell to a holder that has at least two fewer. */
  #levelOnce(): boolean {
    const holders = this.#emptiestFirst()
    for (const taker of holders) {
      for (const giver of holders.toReversed()) {
        if (giver.cells.length - taker.cells.length < 2) break
        const at = giver.cells.findLastIndex((cell) => this.#fits(taker, cell))
        if (at < 0) continue
        taker.cells.push(...giver.cells.splice(at, 1))
        return true
      }
    }
    return false
  }

  #replicate(): void {
    const copies = this.#manifest.cells.map(() => 1)
    const spares = this.#holders.filter((holder) => holder.cells.length === 0)
    // Those that already have a cell keep it, before the others choose.
    for (const spare of spares.toSorted((a, b) => b.previous.length - a.previous.length)) {
      const scarcestFirst = [...copies.keys()].sort((a, b) => copies[a] - copies[b])
      const cell = [...spare.previous, ...scarcestFirst].find((it) => this.#fits(spare, it))
      if (cell === undefined) continue
      spare.cells.push(cell)
      copies[cell]++
    }
  }

  #emptiestFirst(): Holder[] {
    return this.#holders.toSorted((a, b) => a.cells.length - b.cells.length)
  }

  #fits({ capacity, fitsAll, cells }: Holder, cell: number): boolean {
    return fitsAll || bytesToHold(this.#manifest, capacity, [...cells, cell]) <= capacity.memoryBytes
  }
}
