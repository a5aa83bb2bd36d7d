// Chooses which branches of the binary tree become four-wide nodes, so that their total area is least
// (Ylitie and others, 2017).
import { Numbers } from '../arrays'
import { smaller, splat, vector, xOf, yOf, zOf } from '../vector'
import { Branch, branches, halfArea } from './binary-tree'

function lowerOf(branch: Branch): Branch {
  return branches.at(branch.first)
}

function upperOf(branch: Branch): Branch {
  return branches.at(branch.first + 1)
}

function costWith(branch: Branch, lanes: u32): f32 {
  return lanes === 1 ? xOf(branch.costs) : lanes === 2 ? yOf(branch.costs) : zOf(branch.costs)
}

function costOfSharing(branch: Branch, lanes: u32, lowerLanes: u32): f32 {
  return costWith(lowerOf(branch), lowerLanes) + costWith(upperOf(branch), lanes - lowerLanes)
}

/** How many of `lanes` the lower child should get. */
function bestShare(branch: Branch, lanes: u32): u32 {
  let best: u32 = 1
  for (let share: u32 = 2; share < lanes; share++) {
    if (costOfSharing(branch, lanes, share) < costOfSharing(branch, lanes, best)) best = share
  }
  return best
}

function costOfOpening(branch: Branch, lanes: u32): f32 {
  return costOfSharing(branch, lanes, bestShare(branch, lanes))
}

export function findCosts(branch: Branch): void {
  branch.costs = splat(0)
  if (branch.count > 0) return
  findCosts(lowerOf(branch))
  findCosts(upperOf(branch))
  const asNode = halfArea(branch.low, branch.high) + costOfOpening(branch, 4)
  branch.costs = vector(
    asNode,
    smaller(asNode, costOfOpening(branch, 2)),
    smaller(asNode, costOfOpening(branch, 3)),
  )
}

function listWithin(branch: Branch, lanes: u32, list: Numbers<Branch>): u32 {
  if (branch.count > 0 || lanes === 1 || costOfOpening(branch, lanes) > xOf(branch.costs)) {
    list.set(0, branch)
    return 1
  }
  return listChildren(branch, lanes, list)
}

/** Lists the branches that fill at most `lanes` lanes in place of `branch`, and counts them. */
export function listChildren(branch: Branch, lanes: u32, list: Numbers<Branch>): u32 {
  const share = bestShare(branch, lanes)
  const lowerCount = listWithin(lowerOf(branch), share, list)
  return lowerCount + listWithin(upperOf(branch), lanes - share, list.from(lowerCount))
}
