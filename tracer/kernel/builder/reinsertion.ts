// Top-down splitting commits to its first choices blindly. This takes the largest branches out, one at a
// time, and puts each back where it adds least to the tree's area (Bittner and others, 2013).
import { MAX_TREE_DEPTH } from '../geometry/bvh'
import { areaOf, areaOfLargest, Branch, branchCount, branches, halfArea } from './binary-tree'

const PASSES: u32 = 6
/** About one branch in this many is tried: those with the most area, where nearly all visits happen. */
const SHARE_TRIED: u32 = 32
const LEAST_TRIED: u32 = 512
/** Bounds one search, which boxes that all overlap would stretch over the whole tree. */
const MAX_VISITS: u32 = 512

/** The branch that is out of the tree, and the search for its place. */
let movedLow = f32x4.splat(0)
let movedHigh = f32x4.splat(0)
let movedHeight: u32 = 0
let bestPlace: u32 = 0
let bestCost: f32 = 0
let visitsLeft: u32 = 0

function areaWithMoved(branch: Branch): f32 {
  return halfArea(f32x4.pmin(branch.low, movedLow), f32x4.pmax(branch.high, movedHigh))
}

/** `inherited` is what the move would add to the boxes above this branch. */
function search(index: u32, depth: u32, inherited: f32): void {
  if (visitsLeft === 0 || inherited + halfArea(movedLow, movedHigh) >= bestCost) return
  visitsLeft--
  const branch = branches.at(index)
  const cost = inherited + areaWithMoved(branch)
  if (cost < bestCost && depth + max(branch.height, movedHeight) < MAX_TREE_DEPTH) {
    bestCost = cost
    bestPlace = index
  }
  if (branch.count > 0) return
  const lower = branches.at(branch.first)
  const upper = branches.at(branch.first + 1)
  const nearer = u32(areaWithMoved(upper) - areaOf(upper) < areaWithMoved(lower) - areaOf(lower))
  search(branch.first + nearer, depth + 1, cost - areaOf(branch))
  search(branch.first + 1 - nearer, depth + 1, cost - areaOf(branch))
}

function refitUpFrom(index: u32): void {
  for (; ; index = branches.at(index).parent) {
    const branch = branches.at(index)
    if (branch.count === 0) branch.enclose(branches.at(branch.first), branches.at(branch.first + 1))
    if (index === 0) return
  }
}

function copyBranch(source: u32, target: u32, parent: u32): void {
  const branch = branches.at(target)
  memory.copy(changetype<usize>(branch), changetype<usize>(branches.at(source)), offsetof<Branch>())
  branch.parent = parent
  if (branch.count > 0) return
  branches.at(branch.first).parent = target
  branches.at(branch.first + 1).parent = target
}

/** What the moved branch costs beside the one at `index`. */
function costAt(index: u32): f32 {
  let cost = areaWithMoved(branches.at(index))
  while (index !== 0) {
    index = branches.at(index).parent
    cost += areaWithMoved(branches.at(index)) - areaOf(branches.at(index))
  }
  return cost
}

function reinsert(index: u32): void {
  const moved = branches.at(index)
  const parent = moved.parent
  const pair = branches.at(parent).first
  const sibling = 2 * pair + 1 - index
  movedLow = moved.low
  movedHigh = moved.high
  movedHeight = moved.height

  // The sibling takes the parent's place, which frees the pair for wherever the branch goes.
  copyBranch(sibling, parent, branches.at(parent).parent)
  refitUpFrom(parent)
  bestPlace = parent
  bestCost = costAt(parent)
  visitsLeft = MAX_VISITS
  search(0, 0, 0)

  copyBranch(bestPlace, sibling, bestPlace)
  moved.parent = bestPlace
  branches.at(bestPlace).first = pair
  branches.at(bestPlace).count = 0
  refitUpFrom(bestPlace)
}

export function improveTree(): void {
  const leastArea = areaOfLargest(max(LEAST_TRIED, branchCount / SHARE_TRIED))
  for (let pass: u32 = 0; pass < PASSES; pass++) {
    for (let index: u32 = 1; index < branchCount; index++) {
      if (areaOf(branches.at(index)) >= leastArea) reinsert(index)
    }
  }
}
