// Wasm cannot prefetch. But misses overlap when one short loop loads from many addresses, so those are gathered first.
import { reserveNumbers } from './workspace'

/** More than a batch of hits can ask for. */
const MAX_EXPECTED: u32 = 1024

/** The last place is written so that the loads are not optimised away. */
const expected = reserveNumbers<usize>(MAX_EXPECTED + 1)
let count: u32 = 0

export function expect(address: usize): void {
  expected.set(count++, address)
}

export function expectEach(addresses: v128): void {
  v128.store(changetype<usize>(expected.from(count)), addresses)
  count += 4
}

export function warmCache(): void {
  let sum: usize = 0
  for (let index: u32 = 0; index < count; index++) sum += load<u8>(expected.at(index))
  expected.set(MAX_EXPECTED, sum)
  count = 0
}
