// Turns loose triangles and objects into the BVH of geometry/bvh.ts: nodes, then leaves, then triangles.
import { LooseObject, LooseTriangle, Triangle } from '../../dist/layout'
import { Numbers, Table } from '../arrays'
import { Leaf, LeafTriangle, MAX_TREE_DEPTH, Node, NODE_AXIS_BYTES, Tag } from '../geometry/bvh'
import { triangleHigh, triangleLow } from '../geometry/slab'
import { splat } from '../vector'
import { allocate, clearArena } from './arena'
import { Branch, buildBinaryTree, items, reserveItems } from './binary-tree'
import { findCosts, listChildren } from './wide-tree'

export let triangles = changetype<Table<LooseTriangle>>(0)
export let objects = changetype<Table<LooseObject>>(0)
export let output: usize = 0

let triangleCount: u32 = 0
let objectCount: u32 = 0
/** Four children for each level of the walk. */
let childLists = changetype<Numbers<Branch>>(0)
let blobOffset: usize = 0
let nextNode: usize = 0
let nextLeaf: usize = 0
let nextTriangle: usize = 0

/** Makes room in `triangles` and `objects` for the caller to fill. */
export function begin(newTriangleCount: u32, newObjectCount: u32): void {
  triangleCount = newTriangleCount
  objectCount = newObjectCount
  clearArena()
  triangles = changetype<Table<LooseTriangle>>(allocate(triangleCount, offsetof<LooseTriangle>()))
  objects = changetype<Table<LooseObject>>(allocate(objectCount, offsetof<LooseObject>()))
  childLists = changetype<Numbers<Branch>>(allocate(4 * (MAX_TREE_DEPTH + 2), sizeof<Branch>()))
  reserveItems(triangleCount, objectCount)
}

/** Builds into `output`, for a place at `offset` in the blob, and returns the byte length. */
export function build(offset: usize): usize {
  blobOffset = offset
  const rootChildren = triangleCount + objectCount > 0 ? listRootChildren() : 0
  nextNode = 0
  nextLeaf = 0
  measureNode(childLists, rootChildren)
  const nodeBytes = nextNode
  const leafBytes = nextLeaf
  const byteLength = nodeBytes + leafBytes + triangleCount * offsetof<Triangle>()

  output = allocate(1, byteLength)
  memory.fill(output, 0, byteLength)
  nextNode = output
  nextLeaf = output + nodeBytes
  nextTriangle = nextLeaf + leafBytes
  writeNode(childLists, rootChildren)
  return byteLength
}

function listRootChildren(): u32 {
  for (let index: u32 = 0; index < triangleCount; index++) {
    const loose = triangles.at(index)
    items
      .at(index)
      .place(triangleLow(loose.a, loose.b, loose.c), triangleHigh(loose.a, loose.b, loose.c), index)
  }
  for (let index: u32 = 0; index < objectCount; index++) {
    items
      .at(triangleCount + index)
      .place(objects.at(index).low, objects.at(index).high, triangleCount + index)
  }
  const root = buildBinaryTree(triangleCount + objectCount)
  findCosts(root)
  if (root.count === 0) return listChildren(root, 4, childLists)
  childLists.set(0, root)
  return 1
}

function isObject(leaf: Branch): bool {
  return items.at(leaf.first).index >= triangleCount
}

function measureNode(children: Numbers<Branch>, count: u32): void {
  nextNode += offsetof<Node>()
  for (let lane: u32 = 0; lane < count; lane++) {
    const child = children.at(lane)
    if (child.count === 0) measureNode(children.from(4), listChildren(child, 4, children.from(4)))
    else if (!isObject(child)) nextLeaf += offsetof<Leaf>()
  }
}

function writeNode(children: Numbers<Branch>, count: u32): usize {
  const node = nextNode
  nextNode += offsetof<Node>()
  for (let lane: u32 = 0; lane < 4; lane++) {
    if (lane >= count) {
      writeBox(node + 4 * lane, splat(Infinity), splat(-Infinity))
      continue
    }
    const child = children.at(lane)
    writeBox(node + 4 * lane, child.low, child.high)
    store<usize>(node + 4 * lane, writeChild(child, children.from(4)) - node, offsetof<Node>('children'))
  }
  return node
}

function writeBox(lane: usize, low: v128, high: v128): void {
  for (let axis: usize = 0; axis < 3; axis++) {
    store<f32>(lane + axis * NODE_AXIS_BYTES, f32x4.extract_lane(low, 0), offsetof<Node>('lowX'))
    store<f32>(lane + axis * NODE_AXIS_BYTES, f32x4.extract_lane(high, 0), offsetof<Node>('highX'))
    low = f32x4.shuffle(low, low, 1, 2, 0, 3)
    high = f32x4.shuffle(high, high, 1, 2, 0, 3)
  }
}

/** Returns the child's reference. */
function writeChild(child: Branch, list: Numbers<Branch>): usize {
  if (child.count === 0) return writeNode(list, listChildren(child, 4, list))
  if (!isObject(child)) return writeLeaf(child) + Tag.leaf
  const object = objects.at(items.at(child.first).index - triangleCount)
  return output - blobOffset + object.offset + (object.isInstance ? Tag.instance : Tag.quadric)
}

function writeLeaf(branch: Branch): usize {
  const leaf = nextLeaf
  nextLeaf += offsetof<Leaf>()
  for (let lane: u32 = 0; lane < branch.count; lane++) {
    const loose = triangles.at(items.at(branch.first + lane).index)
    const details = changetype<Triangle>(nextTriangle)
    nextTriangle += offsetof<Triangle>()
    details.id = loose.id
    details.surface = loose.surface
    details.vertex0 = loose.vertex0
    details.vertex1 = loose.vertex1
    details.vertex2 = loose.vertex2
    const triangle = LeafTriangle.of(leaf, lane)
    triangle.setCorner(0, loose.a)
    triangle.setCorner(1, loose.b)
    triangle.setCorner(2, loose.c)
    triangle.linkTo(details, loose.hasAlpha !== 0)
  }
  return leaf
}
