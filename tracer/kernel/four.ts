// For steps that take four records at a time, one in each lane. No lane depends on another, so a record's
// result is the same in any company, and on any volunteer.
import { Numbers } from './arrays'
import { reserveNumbers, reserveRecord } from './workspace'

@unmanaged
export class Four<T> {
  a: T
  b: T
  c: T
  d: T

  at(lane: u32): T {
    return changetype<Numbers<T>>(this).at(lane)
  }

  put(lane: u32, record: T): void {
    changetype<Numbers<T>>(this).set(lane, record)
  }

  get lanes(): v128 {
    return v128.load(changetype<usize>(this))
  }

  set lanes(all: v128) {
    v128.store(changetype<usize>(this), all)
  }

  /** A field of 32 bits. */
  gather(offset: usize): v128 {
    let lanes = v128.load32_zero(changetype<usize>(this.a) + offset)
    lanes = v128.load32_lane(changetype<usize>(this.b) + offset, lanes, 1)
    lanes = v128.load32_lane(changetype<usize>(this.c) + offset, lanes, 2)
    return v128.load32_lane(changetype<usize>(this.d) + offset, lanes, 3)
  }

  scatter(offset: usize, lanes: v128): void {
    v128.store32_lane(changetype<usize>(this.a) + offset, lanes, 0)
    v128.store32_lane(changetype<usize>(this.b) + offset, lanes, 1)
    v128.store32_lane(changetype<usize>(this.c) + offset, lanes, 2)
    v128.store32_lane(changetype<usize>(this.d) + offset, lanes, 3)
  }

  /** A vector field, from each of its components for all four. */
  scatterVectors(offset: usize, x: v128, y: v128, z: v128, w: v128): void {
    const firstXy = f32x4.shuffle(x, y, 0, 4, 1, 5)
    const firstZw = f32x4.shuffle(z, w, 0, 4, 1, 5)
    const lastXy = f32x4.shuffle(x, y, 2, 6, 3, 7)
    const lastZw = f32x4.shuffle(z, w, 2, 6, 3, 7)
    v128.store(changetype<usize>(this.a) + offset, f32x4.shuffle(firstXy, firstZw, 0, 1, 4, 5))
    v128.store(changetype<usize>(this.b) + offset, f32x4.shuffle(firstXy, firstZw, 2, 3, 6, 7))
    v128.store(changetype<usize>(this.c) + offset, f32x4.shuffle(lastXy, lastZw, 0, 1, 4, 5))
    v128.store(changetype<usize>(this.d) + offset, f32x4.shuffle(lastXy, lastZw, 2, 3, 6, 7))
  }
}

const addresses = reserveRecord<Four<usize>>()

/** The 32 bits at each of four addresses. */
export function loadEach(lanes: v128): v128 {
  addresses.lanes = lanes
  return addresses.gather(0)
}

/** Records that wait for such a step. It must do no harm to take one of them twice. */
@unmanaged
export class Waiting<T> {
  records: Numbers<T>
  count: u32

  push(record: T): void {
    this.pushIf(true, record)
  }

  pushIf(condition: bool, record: T): void {
    this.records.set(this.count, record)
    this.count += u32(condition)
  }

  /** Empties it, and says how many fours there were. The last record fills the last four. */
  close(): u32 {
    const count = this.count
    if (count === 0) return 0
    v128.store(
      changetype<usize>(this.records.from(count)),
      i32x4.splat(changetype<i32>(this.records.at(count - 1))),
    )
    this.count = 0
    return (count + 3) >> 2
  }

  four(index: u32): Four<T> {
    return changetype<Four<T>>(this.records.from(4 * index))
  }
}

export function reserveWaiting<T>(most: u32): Waiting<T> {
  const waiting = reserveRecord<Waiting<T>>()
  waiting.records = reserveNumbers<T>(most + 4)
  waiting.count = 0
  return waiting
}

const alone = reserveRecord<Four<usize>>()

/** For a record that cannot wait. */
export function fourOf<T>(record: T): Four<T> {
  alone.lanes = i32x4.splat(changetype<i32>(record))
  return changetype<Four<T>>(alone)
}
