// Keeps a wave of rays moving: all are traced, then all are shaded, and new ones fill the gaps.
import { MAX_SHADOW_RAYS, RayKind } from '../../protocol/kernel/ray'
import { addLightsBeyond } from './found-light'
import { traverse } from './geometry/traversal'
import { BATCH_SIZE, sortByMaterial, takeBatch } from './hit-batches'
import { sendLater } from './outbox'
import { enterFirstCell, enterNextCell, isHeld } from './portals'
import { MAX_PROBES } from './proxy'
import {
  enterShell,
  hasProxies,
  hasSeenShell,
  isInShell,
  leaveShell,
  probeCells,
  Step,
  stepAfterProbe,
} from './routing'
import { shadeBatch } from './shade-batch'
import { RayQueue, TracedRay } from './traced-ray'
import { reserveNumbers, reserveRecord, reserveTable } from './workspace'

/** Enough to keep traversal's lanes full, and few enough to stay in the second-level cache. */
const WAVE_SIZE: u32 = 512
/** A wave of paths, a wave of shadow rays from before, the waves that the paths cast, a batch that has left, and a batch being made. */
const POOL_SIZE: u32 = (2 + MAX_SHADOW_RAYS) * WAVE_SIZE + 2 * BATCH_SIZE + 2

function reserveQueue(): RayQueue {
  const queue = reserveRecord<RayQueue>()
  queue.rays = reserveNumbers<TracedRay>(POOL_SIZE)
  queue.count = 0
  return queue
}

const paths = reserveQueue()
const shadows = reserveQueue()
const hits = reserveQueue()
const born = reserveQueue()
/** Those in a cell that is not here, which wait for its proxy's answer. */
const probing = reserveQueue()
/** Those with no cell left to visit. */
const finished = reserveQueue()
const unused = reserveQueue()
const pool = reserveTable<TracedRay>(POOL_SIZE)
for (let index: u32 = 0; index < POOL_SIZE; index++) unused.push(pool.at(index))

/** A ray to fill in, and then to `launch`, `admit` or `discard`. */
export function takeRay(): TracedRay {
  while (paths.count > WAVE_SIZE - BATCH_SIZE) stepPaths()
  while (shadows.count >= WAVE_SIZE) stepShadows()
  return unused.pop()
}

export function discard(ray: TracedRay): void {
  unused.push(ray)
}

function trace(ray: TracedRay): void {
  if (ray.kind === RayKind.shadow) shadows.push(ray)
  else paths.push(ray)
}

function send(ray: TracedRay): void {
  sendLater(ray)
  discard(ray)
}

/** For a ray that has entered a cell. */
export function admit(ray: TracedRay): void {
  if (isHeld(ray)) {
    trace(ray)
  } else if (!hasProxies) {
    send(ray)
  } else if (hasSeenShell(ray)) {
    probing.push(ray)
  } else {
    enterShell(ray)
    trace(ray)
  }
}

function comeBackFromShell(ray: TracedRay): void {
  leaveShell(ray)
  admit(ray)
}

/** The queue refills from where it is read, never faster than one ray for each. */
function askProxies(): void {
  while (probing.count > 0) {
    const count = min(probing.count, MAX_PROBES)
    probing.count -= count
    const rays = probing.rays.from(probing.count)
    probeCells(rays, count)
    for (let index: u32 = 0; index < count; index++) {
      const ray = rays.at(index)
      const step = stepAfterProbe(ray, index)
      if (step === Step.send) send(ray)
      else if (step === Step.shade) hits.push(ray)
      else passOn(ray)
    }
  }
}

function finish(ray: TracedRay): void {
  finished.push(ray)
  if (finished.count === BATCH_SIZE) settleFinished()
}

function settleFinished(): void {
  addLightsBeyond(finished)
  for (let index: u32 = 0; index < finished.count; index++) discard(finished.rays.at(index))
  finished.count = 0
}

export function launch(ray: TracedRay): void {
  if (enterFirstCell(ray)) admit(ray)
  else finish(ray)
}

function passOn(ray: TracedRay): void {
  if (enterNextCell(ray)) admit(ray)
  else finish(ray)
}

function shadeHits(): void {
  sortByMaterial(hits)
  while (takeBatch()) {
    shadeBatch(unused, born)
    for (let index: u32 = 0; index < born.count; index++) launch(born.rays.at(index))
    born.count = 0
  }
  hits.count = 0
}

// In both steps the queue refills from its start while it is read, never faster than one ray for each.

function stepPaths(): void {
  while (shadows.count >= WAVE_SIZE) stepShadows()
  traverse(paths, false)
  const count = paths.count
  paths.count = 0
  for (let index: u32 = 0; index < count; index++) {
    const ray = paths.rays.at(index)
    if (isInShell(ray)) comeBackFromShell(ray)
    else if (ray.hit) hits.push(ray)
    else passOn(ray)
  }
  askProxies()
  shadeHits()
}

function stepShadows(): void {
  traverse(shadows, true)
  const count = shadows.count
  shadows.count = 0
  for (let index: u32 = 0; index < count; index++) {
    const ray = shadows.rays.at(index)
    if (ray.hit) discard(ray)
    else if (isInShell(ray)) comeBackFromShell(ray)
    else passOn(ray)
  }
  askProxies()
}

/** Runs until every ray has ended or is waiting to be sent. */
export function drain(): void {
  while (paths.count > 0) stepPaths()
  while (shadows.count > 0) stepShadows()
  settleFinished()
}
