import type { NodeSummary } from '../http/schemas.ts'
import type { Scheduler } from '../scheduling/scheduler.ts'
import type { Fleet, Visit } from './fleet.ts'

/** What the API says of a volunteer. Nothing until it has made its offer. */
export function summariseNode(
  { member, peerId, offer, links }: Visit,
  fleet: Fleet,
  scheduler: Scheduler,
): NodeSummary | undefined {
  if (!offer) return undefined
  const volunteer = scheduler.volunteerOf(member)
  const reason = scheduler.reputations.quarantineOf(peerId)

  function state(): NodeSummary['state'] {
    if (reason !== undefined) return 'quarantined'
    if (!volunteer) return 'offline'
    if (!volunteer.available) return 'paused'
    return scheduler.jobOf(member) ? 'working' : 'idle'
  }

  return {
    id: peerId,
    name: offer.name,
    kind: offer.kind,
    state: state(),
    reason,
    threads: offer.capacity.threads,
    memoryBytes: offer.capacity.memoryBytes,
    cells: scheduler.seatOf(member)?.ready ?? [],
    links: links.flatMap(({ member: other, kind }) => {
      const to = fleet.keyOf(other)
      return to === undefined ? [] : [{ to, kind }]
    }),
    raysPerSecond: volunteer?.isMeasured ? volunteer.speed : undefined,
    roundTripMs: volunteer && Math.round(volunteer.roundTripMs),
  }
}
