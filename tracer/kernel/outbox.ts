// Collects the rays that have reached a cell which is not here, and packs them by task and cell.
import { BitWriter } from '../../protocol/kernel/bit-stream'
import { GroupWriter } from '../../protocol/kernel/group-codec'
import { Ray } from '../../protocol/kernel/ray'
import { MAX_GROUP_RAYS } from '../dist/layout'
import { Numbers } from './arrays'
import { slots } from './film'
import { sortKeys } from './radix-sort'
import { TracedRay } from './traced-ray'
import { isUniquant, packUniquant, roundSentWeight } from './uniquant-groups'
import { reserve, reserveGroup, reserveNumbers, reserveRecord, view } from './workspace'

/** Hands a finished group to the wrapper, which copies it. */
declare function emitGroup(
  slotIndex: u32,
  cellIndex: u32,
  rayCount: u32,
  address: usize,
  byteLength: usize,
): void

const CAPACITY = MAX_GROUP_RAYS
const RAY_BYTES: usize = (offsetof<Ray>() + 15) & ~15

/** A key is, from its low end: the ray's place here, its path, its cell, its slot. */
const PATH_SHIFT: u32 = 16
const CELL_SHIFT: u32 = 40
const SLOT_SHIFT: u32 = 52

const rays = reserve(CAPACITY * RAY_BYTES)
const keys = reserveNumbers<u64>(CAPACITY)
const spareKeys = reserveNumbers<u64>(CAPACITY)
const packed = reserveGroup()
const bits = reserveRecord<BitWriter>()
const writer = reserveRecord<GroupWriter>()
let count: u32 = 0

export function sendLater(ray: TracedRay): void {
  if (isUniquant) roundSentWeight(ray)
  const copy = rays + count * RAY_BYTES
  for (let offset: usize = 0; offset < RAY_BYTES; offset += 16) {
    v128.store(copy + offset, v128.load(changetype<usize>(ray) + offset))
  }
  const group = (u64(ray.slot.index) << SLOT_SHIFT) | (u64(ray.cellIndex) << CELL_SHIFT)
  keys.set(count, group | (u64(ray.path) << PATH_SHIFT) | count)
  if (++count === CAPACITY) flushOutbox()
}

export function flushOutbox(): void {
  const sorted = sortKeys(keys, spareKeys, count, PATH_SHIFT)
  for (let first: u32 = 0, end: u32 = 0; first < count; first = end) {
    while (end < count && sorted.at(end) >> CELL_SHIFT === sorted.at(first) >> CELL_SHIFT) end++
    packGroup(sorted.from(first), end - first)
  }
  count = 0
}

function packGroup(group: Numbers<u64>, rayCount: u32): void {
  const slotIndex = u32(group.at(0) >> SLOT_SHIFT)
  const cellIndex = u32(group.at(0) >> CELL_SHIFT) & ((1 << (SLOT_SHIFT - CELL_SHIFT)) - 1)
  bits.open(packed)
  const pathCount = slots.at(slotIndex).pathCount
  if (isUniquant) {
    packUniquant(bits, group, rayCount, rays, RAY_BYTES, cellIndex, pathCount)
  } else {
    writer.open(bits, view.lattice !== 0, rayCount, pathCount)
    for (let index: u32 = 0; index < rayCount; index++) {
      writer.write(changetype<Ray>(rays + usize(u16(group.at(index))) * RAY_BYTES))
    }
  }
  emitGroup(slotIndex, cellIndex, rayCount, packed, bits.end - packed)
}
