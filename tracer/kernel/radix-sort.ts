import { Numbers } from './arrays'
import { reserveNumbers } from './workspace'

const starts = reserveNumbers<u32>(256)

/** Sorts by the bits from `lowestBit` up, keeping the order of ties. Returns whichever array has the result. */
export function sortKeys(keys: Numbers<u64>, spare: Numbers<u64>, count: u32, lowestBit: u32): Numbers<u64> {
  // Only the bits that differ need a pass.
  let differing: u64 = 0
  for (let index: u32 = 0; index < count; index++) differing |= keys.at(index) ^ keys.at(0)
  differing &= ~u64(0) << lowestBit
  while (differing !== 0) {
    const shift = ctz(differing)
    sortByDigit(keys, spare, count, shift)
    differing &= ~(u64(255) << shift)
    const sorted = spare
    spare = keys
    keys = sorted
  }
  return keys
}

function sortByDigit(source: Numbers<u64>, target: Numbers<u64>, count: u32, shift: u64): void {
  memory.fill(changetype<usize>(starts), 0, 256 * sizeof<u32>())
  for (let index: u32 = 0; index < count; index++) {
    const digit = u8(source.at(index) >> shift)
    starts.set(digit, starts.at(digit) + 1)
  }
  for (let digit: u32 = 0, total: u32 = 0; digit < 256; digit++) {
    const size = starts.at(digit)
    starts.set(digit, total)
    total += size
  }
  for (let index: u32 = 0; index < count; index++) {
    const key = source.at(index)
    const place = starts.at(u8(key >> shift))
    starts.set(u8(key >> shift), place + 1)
    target.set(place, key)
  }
}
