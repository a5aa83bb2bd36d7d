// Turns loose triangles and objects into the BVH of geometry/bvh.ts: nodes, then leaves, then triangles.
import { LooseObject, LooseTriangle, Triangle } from '../../dist/layout'
import { Numbers, Table } from '../arrays'
import { Leaf, LeafTriangle, MAX_TREE_DEPTH, Node, NODE_AXIS_BYTES, Tag } from '../geometry/bvh'
import { splat } from '../vector'
import { allocate, clearArena } from './arena'
import { addItem, Branch, buildBinaryTree, items, reserveItems } from './binary-tree'
import { addTriangles, PIECE_BUDGET } from './pieces'
import { improveTree } from './reinsertion'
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
let details = changetype<Table<Triangle>>(0)

/** Makes room in `triangles` and `objects` for the caller to fill. */
export function begin(newTriangleCount: u32, newObjectCount: u32): void {
  triangleCount = newTriangleCount
  objectCount = newObjectCount
  clearArena()
  triangles = changetype<Table<LooseTriangle>>(allocate(triangleCount, offsetof<LooseTriangle>()))
  objects = changetype<Table<LooseObject>>(allocate(objectCount, offsetof<LooseObject>()))
  childLists = changetype<Numbers<Branch>>(allocate(4 * (MAX_TREE_DEPTH + 2), sizeof<Branch>()))
  reserveItems(triangleCount + u32(f32(triangleCount) * PIECE_BUDGET) + objectCount, triangleCount)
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
  details = changetype<Table<Triangle>>(nextLeaf + leafBytes)
  writeDetails()
  writeNode(childLists, rootChildren)
  return byteLength
}

function listRootChildren(): u32 {
  addTriangles(triangles, triangleCount)
  for (let index: u32 = 0; index < objectCount; index++) {
    addItem(objects.at(index).low, objects.at(index).high, triangleCount + index)
  }
  const root = buildBinaryTree()
  improveTree()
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
  memory.fill(leaf, 0xff, offsetof<Leaf>('triangles'))
  for (let lane: u32 = 0; lane < branch.count; lane++) {
    const index = items.at(branch.first + lane).index
    if (isInLeaf(branch, lane, index)) continue
    const loose = triangles.at(index)
    const triangle = LeafTriangle.of(leaf, lane)
    triangle.setCorner(0, loose.a)
    triangle.setCorner(1, loose.b)
    triangle.setCorner(2, loose.c)
    triangle.linkTo(details.at(index), loose.hasAlpha !== 0)
  }
  return leaf
}

/** Whether another piece of a triangle is in an earlier lane. */
function isInLeaf(branch: Branch, laneCount: u32, index: u32): bool {
  for (let lane: u32 = 0; lane < laneCount; lane++)
    if (items.at(branch.first + lane).index === index) return true
  return false
}

function writeDetails(): void {
  for (let index: u32 = 0; index < triangleCount; index++) {
    const loose = triangles.at(index)
    const triangle = details.at(index)
    triangle.id = loose.id
    triangle.surface = loose.surface
    triangle.vertex0 = loose.vertex0
    triangle.vertex1 = loose.vertex1
    triangle.vertex2 = loose.vertex2
  }
}
