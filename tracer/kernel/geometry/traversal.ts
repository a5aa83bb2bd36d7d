// Traces a queue of rays, many at once. Each lane is filed under its next kind of step, and each kind is
// one short loop with no branch to mispredict, so the processor overlaps many lanes and their cache misses.
import { Instance, Quadric } from '../../dist/layout'
import { RayQueue } from '../traced-ray'
import { reserve, reserveNumbers } from '../workspace'
import { LeafTriangle, Tag, TAG_MASK } from './bvh'
import { childEntries, descend, piercedTriangles } from './four-wide'
import { enterInstance, leaveInstance, offerQuadric, offerTriangle } from './hit'
import { Lane, STACK_BYTES } from './lane'
import { triangleDistance } from './triangle'

const LANE_COUNT: u32 = 64
/** An odd number of cache lines, so that lanes do not share cache sets. */
const LANE_BYTES: usize = ((offsetof<Lane>() + 2 * STACK_BYTES + 63) & ~63) | 64

const lanes = reserve(LANE_COUNT * LANE_BYTES)

// Queues of lanes. A loop may refill the one that it reads, as it never adds more than it takes.
const QUEUE_BYTES: usize = 4 * (LANE_COUNT + 1)
const atNodes = reserve(QUEUE_BYTES)
const pastNodes = reserve(QUEUE_BYTES)
const atLeaves = reserve(QUEUE_BYTES)
const atObjects = reserve(QUEUE_BYTES)
const atTriangles = reserve(QUEUE_BYTES)
const toPop = reserve(QUEUE_BYTES)
let atNodesEnd: usize = 0
let pastNodesEnd: usize = 0
let atLeavesEnd: usize = 0
let atObjectsEnd: usize = 0
let atTrianglesEnd: usize = 0
let toPopEnd: usize = 0

/** What one loop hands to the next, for each lane of a queue. */
const entries = reserve(16 * LANE_COUNT)
const distances = reserve(QUEUE_BYTES)
/** Written so that the loads which warm the cache are not optimised away. */
const touched = reserveNumbers<u32>(1)

let nextWaiting: u32 = 0

/** Writes a lane behind a queue's end. The caller decides, without a branch, whether the end moves on. */
function offer(end: usize, lane: Lane, step: usize): usize {
  store<Lane>(end, lane)
  return end + step
}

function stepIf(condition: bool): usize {
  return usize(condition) << 2
}

function touchNodes(): void {
  let sum: u32 = 0
  for (let place = atNodes, end = atNodesEnd; place < end; place += 4) {
    const node = load<Lane>(place).current
    sum += load<u32>(node) + load<u32>(node, 64)
  }
  touched.set(0, sum)
}

function testBoxes(): void {
  for (let place = atNodes, end = atNodesEnd, target = entries; place < end; place += 4, target += 16) {
    v128.store(target, childEntries(load<Lane>(place)))
  }
}

function pushChildren(): void {
  let nodes = atNodes
  let others = pastNodesEnd
  for (let place = atNodes, end = atNodesEnd, source = entries; place < end; place += 4, source += 16) {
    const lane = load<Lane>(place)
    const next = descend(lane, v128.load(source))
    const step = stepIf((next & TAG_MASK) !== 0)
    lane.current = next
    nodes = offer(nodes, lane, step ^ 4)
    others = offer(others, lane, step)
  }
  atNodesEnd = nodes
  pastNodesEnd = others
}

function sortOthers(): void {
  let leaves = atLeaves
  let objects = atObjects
  for (let place = pastNodes, end = pastNodesEnd; place < end; place += 4) {
    const lane = load<Lane>(place)
    const step = (lane.current & Tag.leaf) << 2
    leaves = offer(leaves, lane, step)
    objects = offer(objects, lane, step ^ 4)
  }
  pastNodesEnd = pastNodes
  atLeavesEnd = leaves
  atObjectsEnd = objects
}

/** Wasm cannot prefetch, but loads that nothing waits for do the same. */
function touchLeaves(): void {
  let sum: u32 = 0
  for (let place = atLeaves, end = atLeavesEnd; place < end; place += 4) {
    const leaf = load<Lane>(place).current - Tag.leaf
    sum += load<u32>(leaf) + load<u32>(leaf, 64) + load<u32>(leaf, 128)
  }
  touched.set(0, sum)
}

function testLeaves(): void {
  let pierced = atTrianglesEnd
  let missed = toPop
  for (let place = atLeaves, end = atLeavesEnd; place < end; place += 4) {
    const lane = load<Lane>(place)
    const triangles = piercedTriangles(lane, lane.current - Tag.leaf)
    const step = stepIf(triangles !== 0)
    lane.pierced = u8(triangles)
    pierced = offer(pierced, lane, step)
    missed = offer(missed, lane, step ^ 4)
  }
  atTrianglesEnd = pierced
  toPopEnd = missed
}

function nextPierced(lane: Lane): LeafTriangle {
  return LeafTriangle.of(lane.current - Tag.leaf, ctz(u32(lane.pierced)))
}

function measureTriangles(): void {
  for (
    let place = atTriangles, end = atTrianglesEnd, target = distances;
    place < end;
    place += 4, target += 4
  ) {
    const lane = load<Lane>(place)
    store<f32>(target, triangleDistance(nextPierced(lane), lane.origin, lane.direction))
  }
}

/** Takes one triangle of each lane. Those with more stay in the queue. */
function offerTriangles(isShadow: bool): void {
  let more = atTriangles
  let done = toPopEnd
  for (
    let place = atTriangles, end = atTrianglesEnd, source = distances;
    place < end;
    place += 4, source += 4
  ) {
    const lane = load<Lane>(place)
    offerTriangle(lane, nextPierced(lane), load<f32>(source), isShadow)
    const rest = u32(lane.pierced) & (u32(lane.pierced) - 1)
    const step = stepIf(rest !== 0)
    lane.pierced = u8(rest)
    more = offer(more, lane, step)
    done = offer(done, lane, step ^ 4)
  }
  atTrianglesEnd = more
  toPopEnd = done
}

function cullStacks(first: usize): void {
  for (let place = first, end = toPopEnd; place < end; place += 4) load<Lane>(place).cull()
}

/** Gives the lane a ray, and returns its first reference. */
function startRay(lane: Lane, rays: RayQueue): usize {
  const ray = rays.rays.at(nextWaiting++)
  ray.hit = 0
  lane.ray = ray
  lane.instance = null
  lane.limitTo(ray.distance)
  lane.top = lane.bottom
  lane.pushMarker(Tag.finished)
  lane.aim(ray.origin, ray.direction)
  return ray.cell.root
}

/** Quadrics, the ways into and out of an instance, and the end of a ray. */
function visitObjects(rays: RayQueue, isShadow: bool): void {
  for (let place = atObjects, end = atObjectsEnd; place < end; place += 4) {
    const lane = load<Lane>(place)
    const tag = i32(lane.current & TAG_MASK)
    if (tag === Tag.finished) {
      if (nextWaiting === rays.count) continue
      lane.current = startRay(lane, rays)
      atNodesEnd = offer(atNodesEnd, lane, 4)
    } else if (tag === Tag.instance) {
      lane.current = enterInstance(lane, changetype<Instance>(lane.current - Tag.instance))
      atNodesEnd = offer(atNodesEnd, lane, 4)
    } else {
      if (tag === Tag.quadric) offerQuadric(lane, changetype<Quadric>(lane.current - Tag.quadric), isShadow)
      else leaveInstance(lane)
      toPopEnd = offer(toPopEnd, lane, 4)
    }
  }
}

function popStacks(): void {
  let nodes = atNodesEnd
  let others = pastNodesEnd
  for (let place = toPop, end = toPopEnd; place < end; place += 4) {
    const lane = load<Lane>(place)
    const next = lane.pop()
    const step = stepIf((next & TAG_MASK) !== 0)
    lane.current = next
    nodes = offer(nodes, lane, step ^ 4)
    others = offer(others, lane, step)
  }
  atNodesEnd = nodes
  pastNodesEnd = others
}

/** Sets each ray's `hit`, `instance` and `distance`: the nearest within its distance or, for shadows, any. */
export function traverse(rays: RayQueue, isShadow: bool): void {
  nextWaiting = 0
  atNodesEnd = atNodes
  atTrianglesEnd = atTriangles
  pastNodesEnd = pastNodes
  for (let index: u32 = 0; index < min(LANE_COUNT, rays.count); index++) {
    const lane = changetype<Lane>(lanes + index * LANE_BYTES)
    lane.current = Tag.finished
    pastNodesEnd = offer(pastNodesEnd, lane, 4)
  }
  while (atNodesEnd !== atNodes || pastNodesEnd !== pastNodes || atTrianglesEnd !== atTriangles) {
    for (let i = 0; i < NODE_STEPS; i++) {
      touchNodes()
      testBoxes()
      pushChildren()
    }
    sortOthers()
    touchLeaves()
    testLeaves()
    const firstHit = toPopEnd
    measureTriangles()
    offerTriangles(isShadow)
    visitObjects(rays, isShadow)
    if (!isShadow) cullStacks(firstHit)
    popStacks()
  }
}
const NODE_STEPS = 3
