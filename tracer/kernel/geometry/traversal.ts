// Traces a queue of rays, many at once. Each takes one step in turn, so that their cache misses overlap,
// and each is filed under its next kind of step, so that the hot loops have no branch to mispredict.
import { Instance, Quadric } from '../../dist/layout'
import { Numbers } from '../arrays'
import { RayQueue, TracedRay } from '../traced-ray'
import { mul, splat, sub } from '../vector'
import { reserve, reserveNumbers } from '../workspace'
import { LeafTriangle, Node, Tag, TAG_MASK } from './bvh'
import { fallingOrder } from './child-order'
import { enterInstance, offerQuadric, offerTriangle } from './hit'
import { Lane, STACK_BYTES } from './lane'
import { SLACK } from './slab'

const LANE_COUNT: u32 = 64
/** An odd number of cache lines, so that lanes do not share cache sets. */
const LANE_BYTES: usize = offsetof<Lane>() + 2 * STACK_BYTES + 64

const lanes = reserve(LANE_COUNT * LANE_BYTES)
const atNodes = reserveNumbers<Lane>(LANE_COUNT + 1)
const atOthers = reserveNumbers<Lane>(LANE_COUNT + 1)
const constants = reserveNumbers<v128>(1)
constants.set(0, splat(SLACK))

/** Written so that the loads which warm the cache are not optimised away. */
const touched = reserveNumbers<u32>(1)

let waiting = changetype<RayQueue>(0)
let nextWaiting: u32 = 0
let forShadows = false

function splatField(lane: Lane, offset: usize): v128 {
  return v128.load32_splat(changetype<usize>(lane) + offset)
}

/** Pushes the children that the ray enters, nearest last, and pops one reference. */
function visitNode(lane: Lane): usize {
  const node = lane.current
  const address = changetype<usize>(lane)
  const originX = v128.load32_splat(address, offsetof<Lane>('origin'))
  const originY = v128.load32_splat(address, offsetof<Lane>('origin') + 4)
  const originZ = v128.load32_splat(address, offsetof<Lane>('origin') + 8)
  const inverseX = v128.load32_splat(address, offsetof<Lane>('inverse'))
  const inverseY = v128.load32_splat(address, offsetof<Lane>('inverse') + 4)
  const inverseZ = v128.load32_splat(address, offsetof<Lane>('inverse') + 8)
  const nearX = node + lane.nearX
  const nearY = node + lane.nearY
  const nearZ = node + lane.nearZ

  // Positive floats order as integers do, and the negative ones only need to lose.
  const entry = i32x4.max_s(
    i32x4.max_s(mul(sub(v128.load(nearX), originX), inverseX), mul(sub(v128.load(nearY), originY), inverseY)),
    i32x4.max_s(mul(sub(v128.load(nearZ), originZ), inverseZ), i32x4.splat(0)),
  )
  const exit = i32x4.min_s(
    i32x4.min_s(
      mul(sub(v128.load(nearX ^ 16), originX), inverseX),
      mul(sub(v128.load(nearY ^ 16), originY), inverseY),
    ),
    i32x4.min_s(
      mul(sub(v128.load(nearZ ^ 16), originZ), inverseZ),
      v128.load32_splat(address, offsetof<Lane>('limit')),
    ),
  )
  const missed = i32x4.gt_s(entry, mul(exit, splat(SLACK)))
  const order = fallingOrder(v128.or(entry, missed))
  const children = i32x4.add(changetype<Node>(node).children, i32x4.splat(i32(node)))

  const top = lane.top
  v128.store(top, i8x16.swizzle(children, order))
  v128.store(top, i8x16.swizzle(entry, order), STACK_BYTES)
  const last = top + 12 - popcnt(i8x16.bitmask(missed))
  lane.top = last
  return load<usize>(last)
}

/**
 * The lanes of a leaf whose triangles the ray's line passes through. Edge functions in a frame sheared
 * along the ray give neighbours exactly opposite values, so none slips between (Woop and others, 2013).
 */
function piercedLanes(lane: Lane, leaf: usize): u32 {
  const address = changetype<usize>(lane)
  const originU = v128.load32_splat(address, offsetof<Lane>('originU'))
  const originV = v128.load32_splat(address, offsetof<Lane>('originV'))
  const originW = v128.load32_splat(address, offsetof<Lane>('originW'))
  const shearU = v128.load32_splat(address, offsetof<Lane>('shearU'))
  const shearV = v128.load32_splat(address, offsetof<Lane>('shearV'))
  const u = leaf + lane.axisU
  const v = leaf + lane.axisV
  const w = leaf + lane.axisW
  const aw = sub(v128.load(w), originW)
  const bw = sub(v128.load(w, 16), originW)
  const cw = sub(v128.load(w, 32), originW)
  const au = sub(sub(v128.load(u), originU), mul(shearU, aw))
  const av = sub(sub(v128.load(v), originV), mul(shearV, aw))
  const bu = sub(sub(v128.load(u, 16), originU), mul(shearU, bw))
  const bv = sub(sub(v128.load(v, 16), originV), mul(shearV, bw))
  const cu = sub(sub(v128.load(u, 32), originU), mul(shearU, cw))
  const cv = sub(sub(v128.load(v, 32), originV), mul(shearV, cw))
  const acrossA = sub(mul(cu, bv), mul(cv, bu))
  const acrossB = sub(mul(au, cv), mul(av, cu))
  const acrossC = sub(mul(bu, av), mul(bv, au))
  const anyBelow = f32x4.lt(f32x4.pmin(f32x4.pmin(acrossA, acrossB), acrossC), splat(0))
  const anyAbove = f32x4.gt(f32x4.pmax(f32x4.pmax(acrossA, acrossB), acrossC), splat(0))
  return i32x4.bitmask(v128.xor(anyBelow, anyAbove))
}

function visitLeaf(lane: Lane, leaf: usize): void {
  for (let pierced = piercedLanes(lane, leaf); pierced !== 0; pierced &= pierced - 1) {
    offerTriangle(lane, LeafTriangle.of(leaf, ctz(pierced)), forShadows)
  }
}

/** Gives the lane the next waiting ray, and returns its first reference. */
function startRay(lane: Lane): usize {
  const ray = waiting.rays.at(nextWaiting++)
  ray.hit = 0
  lane.ray = ray
  lane.instance = null
  lane.limit = ray.distance
  lane.top = lane.bottom
  lane.pushMarker(Tag.finished)
  lane.aim(ray.origin, ray.direction)
  return ray.cell.root
}

/** Any step but a node's. Returns the next reference, or zero if the lane has no more to do. */
function visitOther(lane: Lane): usize {
  const tag = i32(lane.current & TAG_MASK)
  const address = lane.current & ~TAG_MASK
  if (tag === Tag.leaf) {
    visitLeaf(lane, address)
  } else if (tag === Tag.finished) {
    return nextWaiting < waiting.count ? startRay(lane) : 0
  } else if (tag === Tag.instance) {
    return enterInstance(lane, changetype<Instance>(address))
  } else if (tag === Tag.quadric) {
    offerQuadric(lane, changetype<Quadric>(address), forShadows)
  } else {
    lane.instance = null
    lane.aim(lane.ray.origin, lane.ray.direction)
  }
  return lane.pop()
}

/** Wasm cannot prefetch, but loads that nothing waits for do the same. */
function touch(queue: Numbers<Lane>, count: u32): void {
  let sum: u32 = 0
  for (let index: u32 = 0; index < count; index++) {
    const address = queue.at(index).current
    sum += load<u32>(address) + load<u32>(address, 64)
  }
  touched.set(0, sum)
}

/** Sets each ray's `hit`, `instance` and `distance`: the nearest within its distance or, for shadows, any. */
export function traverse(rays: RayQueue, shadows: bool): void {
  waiting = rays
  nextWaiting = 0
  forShadows = shadows
  const nodeQueue = changetype<usize>(atNodes)
  const otherQueue = changetype<usize>(atOthers)
  let nodeEnd = nodeQueue
  let otherEnd = otherQueue
  for (let index: u32 = 0; index < min(LANE_COUNT, rays.count); index++, nodeEnd += 4) {
    const lane = changetype<Lane>(lanes + index * LANE_BYTES)
    lane.current = startRay(lane)
    store<Lane>(nodeEnd, lane)
  }

  // A queue is rewritten while it is read, which is safe as it can only shrink.
  while (nodeEnd !== nodeQueue || otherEnd !== otherQueue) {
    touch(atNodes, u32(nodeEnd - nodeQueue) >> 2)
    let end = nodeEnd
    nodeEnd = nodeQueue
    for (let place = nodeQueue; place < end; place += 4) {
      const lane = load<Lane>(place)
      const next = visitNode(lane)
      const isOther = usize((next & TAG_MASK) !== 0) << 2
      lane.current = next
      store<Lane>(nodeEnd, lane)
      store<Lane>(otherEnd, lane)
      nodeEnd += 4 - isOther
      otherEnd += isOther
    }

    touch(atOthers, u32(otherEnd - otherQueue) >> 2)
    end = otherEnd
    otherEnd = otherQueue
    for (let place = otherQueue; place < end; place += 4) {
      const lane = load<Lane>(place)
      const next = visitOther(lane)
      if (next === 0) continue
      const isOther = usize((next & TAG_MASK) !== 0) << 2
      lane.current = next
      store<Lane>(nodeEnd, lane)
      store<Lane>(otherEnd, lane)
      nodeEnd += 4 - isOther
      otherEnd += isOther
    }
  }
}
