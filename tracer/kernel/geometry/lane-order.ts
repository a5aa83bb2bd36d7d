// Byte shuffles that reorder the four lanes of a vector. Looking one up replaces a run of branches.
import { reserveNumbers } from '../workspace'

const falling = reserveNumbers<v128>(256)
const keeping = reserveNumbers<v128>(16)
const turning = reserveNumbers<v128>(3)
fillFalling()
fillKeeping()
fillTurning()

/** The outcome of all six comparisons between four keys. */
function outcomeOf(keys: v128): u32 {
  const next = i32x4.gt_s(keys, i32x4.shuffle(keys, keys, 1, 2, 3, 0))
  const opposite = i32x4.gt_s(keys, i32x4.shuffle(keys, keys, 2, 3, 0, 1))
  return i8x16.bitmask(i8x16.narrow_i16x8_s(i16x8.narrow_i32x4_s(next, opposite), i32x4.splat(0)))
}

/** Puts the largest key first. */
export function fallingOrder(keys: v128): v128 {
  return falling.at(outcomeOf(keys))
}

/** Moves the lanes whose bits are set to the front. */
export function keepingOrder(bits: u32): v128 {
  return keeping.at(bits)
}

/** Turns x, y and z around until `axis` is the third. */
export function turningOrder(axis: u32): v128 {
  return turning.at(axis)
}

function storeLane(shuffle: usize, place: u32, lane: u32): void {
  store<u32>(shuffle + 4 * place, 0x03020100 + 0x04040404 * lane)
}

function rankAt(ranks: u32, lane: u32): i32 {
  return (ranks >> (2 * lane)) & 3
}

/** Tries every ranking of four keys, two bits a key. Those with fewer ties come later and win. */
function fillFalling(): void {
  for (let distinct: u32 = 1; distinct <= 4; distinct++) {
    for (let ranks: u32 = 0; ranks < 256; ranks++) {
      let seen: u32 = 0
      for (let lane: u32 = 0; lane < 4; lane++) seen |= 1 << rankAt(ranks, lane)
      if (popcnt(seen) === distinct) storeFalling(ranks)
    }
  }
}

function storeFalling(ranks: u32): void {
  const keys = i32x4(rankAt(ranks, 0), rankAt(ranks, 1), rankAt(ranks, 2), rankAt(ranks, 3))
  const shuffle = changetype<usize>(falling.from(outcomeOf(keys)))
  for (let rank = 3, place = 0; rank >= 0; rank--) {
    for (let lane = 0; lane < 4; lane++) if (rankAt(ranks, lane) === rank) storeLane(shuffle, place++, lane)
  }
}

function fillKeeping(): void {
  for (let bits = 0; bits < 16; bits++) {
    for (let lane = 0, place = 0; lane < 4; lane++) {
      if ((bits >> lane) & 1) storeLane(changetype<usize>(keeping.from(bits)), place++, lane)
    }
  }
}

function fillTurning(): void {
  for (let axis = 0; axis < 3; axis++) {
    for (let place = 0; place < 4; place++)
      storeLane(changetype<usize>(turning.from(axis)), place, (axis + 1 + place) % 3)
  }
}
