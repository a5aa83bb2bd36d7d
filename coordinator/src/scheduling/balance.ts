/** Gives busy cells more replicas, or faster holders. Every move costs a download, so it must clearly pay. */
import type { Manifest } from '@idlelight/protocol'
import { bytesToHold, type Placement } from './placement.ts'
import type { Volunteer } from './volunteer.ts'

/** A ray that arrives is followed there through a few bounces and their shadow rays. */
const RAYS_PER_ARRIVAL = 3
/** Below this share of its time, arrivals only take the place of a holder's own camera paths. */
const BUSY_SHARE = 0.5
const LEAST_GAIN = 0.15
const MOST_CANDIDATES = 32

export type Holder = Pick<Volunteer, 'member' | 'speed' | 'capacity'>

/** @param loads for each cell, the rays a second that come for it */
export function betterPlacement(
  manifest: Manifest,
  holders: Holder[],
  placement: Placement,
  loads: number[],
): Placement {
  const fleet = holders
    .map(({ member, speed, capacity }) => ({ member, speed, capacity }))
    .sort((a, b) => b.speed - a.speed)
  for (let moves = 0; moves < fleet.length / 4; moves++) {
    const present = strainOf(fleet, placement, loads)
    if (present.busiestShare < BUSY_SHARE) break
    let best = { placement, cost: (1 - LEAST_GAIN) * present.cost }
    for (const candidate of movesFor(present.busiestCell, manifest, fleet, placement)) {
      const { cost } = strainOf(fleet, candidate, loads)
      if (cost < best.cost) best = { placement: candidate, cost }
    }
    if (best.placement === placement) break
    placement = best.placement
  }
  return placement
}

interface Strain {
  cost: number
  busiestShare: number
  busiestCell: number
}

/** A cell's holders share its rays by their speeds. The cost is mostly that of the busiest, who hold the rest up. */
function strainOf(fleet: Holder[], placement: Placement, loads: number[]): Strain {
  const speeds = loads.map(() => 0)
  for (const { member, speed } of fleet) for (const cell of placement.get(member)!) speeds[cell] += speed
  const shares = loads.map((load, cell) =>
    speeds[cell] > 0 ? (RAYS_PER_ARRIVAL * load) / speeds[cell] : Infinity,
  )
  const strain = { cost: shares.includes(Infinity) ? Infinity : 0, busiestShare: 0, busiestCell: 0 }
  for (const { member } of fleet) {
    const cells = placement.get(member)!
    const share = cells.reduce((sum, cell) => sum + shares[cell], 0)
    strain.cost += share ** 4
    if (share <= strain.busiestShare) continue
    strain.busiestShare = share
    strain.busiestCell = cells.reduce((a, b) => (shares[b] > shares[a] ? b : a))
  }
  return strain
}

/** Someone takes the cell in place of another, which it either gives up or hands to the cell's slowest holder. */
function* movesFor(
  cell: number,
  manifest: Manifest,
  fleet: Holder[],
  placement: Placement,
): Generator<Placement> {
  const cellsOf = ({ member }: Holder): number[] => placement.get(member)!
  const swapped = (holder: Holder, from: number, to: number): [number, number[]] | undefined => {
    const cells = [...cellsOf(holder).filter((it) => it !== from), to].sort((a, b) => a - b)
    const fits = bytesToHold(manifest, holder.capacity, cells) <= holder.capacity.memoryBytes
    return fits && !cellsOf(holder).includes(to) ? [holder.member, cells] : undefined
  }
  const slowest = fleet.findLast((holder) => cellsOf(holder).includes(cell))!
  const offers = fleet.flatMap((taker) =>
    cellsOf(taker).includes(cell) ? [] : cellsOf(taker).map((other) => ({ taker, other })),
  )
  for (const { taker, other } of offers.slice(0, MOST_CANDIDATES)) {
    const taken = swapped(taker, other, cell)
    if (!taken) continue
    yield new Map([...placement, taken])
    const given = swapped(slowest, cell, other)
    if (given) yield new Map([...placement, taken, given])
  }
}
