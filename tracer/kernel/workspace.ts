// Threads share the scene's memory, so everything that changes lives in this thread's workspace.
// Modules take their share when the kernel starts, and nothing is allocated after that.
import { Common, MAX_GROUP_RAYS, MAX_RAY_BYTES, View, VIEW_BYTES, WORKSPACE_BYTES } from '../dist/layout'
import { Numbers, Table } from './arrays'

declare const workspaceAddress: usize
declare const viewAddress: usize
declare const commonAddress: usize

export const view = changetype<View>(viewAddress)
export const common = changetype<Common>(commonAddress)

const CACHE_LINE_BYTES: usize = 64
let next = workspaceAddress + VIEW_BYTES

export function reserve(byteLength: usize): usize {
  const start = next
  next += (byteLength + CACHE_LINE_BYTES - 1) & ~(CACHE_LINE_BYTES - 1)
  if (next - workspaceAddress > WORKSPACE_BYTES) unreachable()
  return start
}

/** Room for the largest group, and for a reader that runs one ray past its end. */
export function reserveGroup(): usize {
  return reserve((MAX_GROUP_RAYS + 2) * MAX_RAY_BYTES)
}

export function reserveRecord<T>(): T {
  return changetype<T>(reserve(offsetof<T>()))
}

export function reserveTable<T>(count: u32): Table<T> {
  return changetype<Table<T>>(reserve(count * offsetof<T>()))
}

export function reserveNumbers<T>(count: u32): Numbers<T> {
  return changetype<Numbers<T>>(reserve(count * sizeof<T>()))
}
