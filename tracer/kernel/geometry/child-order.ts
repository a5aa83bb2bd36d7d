// Sorts a node's four children with two comparisons and a table, and so without a branch.
import { reserveNumbers } from '../workspace'

/** For each outcome of the six comparisons, the byte shuffle that puts the keys in falling order. */
const shuffles = reserveNumbers<v128>(256)
fillShuffles()

function outcomeOf(keys: v128): u32 {
  const next = i32x4.gt_s(keys, i32x4.shuffle(keys, keys, 1, 2, 3, 0))
  const opposite = i32x4.gt_s(keys, i32x4.shuffle(keys, keys, 2, 3, 0, 1))
  return i16x8.bitmask(i16x8.narrow_i32x4_s(next, opposite)) & 63
}

export function fallingOrder(keys: v128): v128 {
  return shuffles.at(outcomeOf(keys))
}

/** Tries every ranking of four keys, two bits a key. Those with fewer ties come later and win. */
function fillShuffles(): void {
  for (let distinct: u32 = 1; distinct <= 4; distinct++) {
    for (let ranks: u32 = 0; ranks < 256; ranks++) {
      let seen: u32 = 0
      for (let lane: u32 = 0; lane < 4; lane++) seen |= 1 << rankAt(ranks, lane)
      if (popcnt(seen) === distinct) storeShuffle(ranks)
    }
  }
}

function rankAt(ranks: u32, lane: u32): i32 {
  return (ranks >> (2 * lane)) & 3
}

function storeShuffle(ranks: u32): void {
  const keys = i32x4(rankAt(ranks, 0), rankAt(ranks, 1), rankAt(ranks, 2), rankAt(ranks, 3))
  let place = changetype<usize>(shuffles.from(outcomeOf(keys)))
  for (let rank = 3; rank >= 0; rank--) {
    for (let lane: u32 = 0; lane < 4; lane++) {
      if (rankAt(ranks, lane) !== rank) continue
      store<u32>(place, 0x03020100 + 0x04040404 * lane)
      place += 4
    }
  }
}
