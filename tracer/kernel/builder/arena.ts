// The builder has a memory to itself, and gives all of it back between trees.
import { CELL_TABLE_ADDRESS } from '../../dist/layout'

const PAGE_BYTES: u64 = 65536
let next: u64 = CELL_TABLE_ADDRESS

export function clearArena(): void {
  next = CELL_TABLE_ADDRESS
}

/** Not zeroed. Traps when the memory is used up. */
export function allocate(count: u32, bytesEach: usize): usize {
  const start = next
  next = (start + u64(count) * bytesEach + 63) & ~63
  const missingPages = i32((next + PAGE_BYTES - 1) / PAGE_BYTES) - memory.size()
  if (missingPages > 0 && memory.grow(missingPages) < 0) unreachable()
  return usize(start)
}
