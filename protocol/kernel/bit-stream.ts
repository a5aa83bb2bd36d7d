// Bits fill each byte from its low end. Both classes touch up to eight bytes past their position.

const UNARY_STRIDE: u32 = 48

@unmanaged
export class BitWriter {
  private next: usize
  private pendingCount: u32
  private pending: u64

  open(address: usize): void {
    this.next = address
    this.pending = 0
    this.pendingCount = 0
  }

  /** At most 56 bits, and `value` must fit in them. */
  write(value: u64, count: u32): void {
    const bits = this.pending | (value << this.pendingCount)
    const total = this.pendingCount + count
    store<u64>(this.next, bits)
    this.next += total >> 3
    this.pending = bits >> (total & ~7)
    this.pendingCount = total & 7
  }

  /** An exponential Golomb code: short up to about 2^order, and two bits longer for each doubling. */
  writeGolomb(value: u32, order: u32): void {
    const shifted = value + (1 << order)
    const width = 31 - clz(shifted)
    const zeros = width - order
    this.write(((u64(shifted - (1 << width)) << 1) | 1) << zeros, zeros + 1 + width)
  }

  writeSigned(value: i32, order: u32): void {
    this.writeGolomb((value << 1) ^ (value >> 31), order)
  }

  /** `value` zeros, then a one. */
  writeUnary(value: u32): void {
    for (; value >= UNARY_STRIDE; value -= UNARY_STRIDE) this.write(0, UNARY_STRIDE)
    this.write(u64(1) << value, value + 1)
  }

  writeFloats(vector: v128): void {
    this.write(u32(i32x4.extract_lane(vector, 0)), 32)
    this.write(u32(i32x4.extract_lane(vector, 1)), 32)
    this.write(u32(i32x4.extract_lane(vector, 2)), 32)
  }

  /** The address after the last byte that holds a bit. */
  get end(): usize {
    return this.next + usize(this.pendingCount > 0)
  }
}

@unmanaged
export class BitReader {
  private address: usize
  position: u32

  open(address: usize): void {
    this.address = address
    this.position = 0
  }

  private peek(): u64 {
    return load<u64>(this.address + (this.position >> 3)) >> (this.position & 7)
  }

  read(count: u32): u64 {
    const value = this.peek() & ((u64(1) << count) - 1)
    this.position += count
    return value
  }

  /** A run of zeros that no writer makes gives a value of at least 2^23, which no field allows. */
  readGolomb(order: u32): u32 {
    const zeros = min(u32(ctz(this.peek())), 24 - order)
    const width = zeros + order
    this.position += zeros + 1
    return u32(this.read(width)) + (1 << width) - (1 << order)
  }

  readSigned(order: u32): i32 {
    const folded = this.readGolomb(order)
    return i32(folded >> 1) ^ -i32(folded & 1)
  }

  /** Gives up at `limit` zeros or a few more, and returns that many. */
  readUnary(limit: u32): u32 {
    let value: u32 = 0
    while (value < limit) {
      const zeros = min(u32(ctz(this.peek())), UNARY_STRIDE)
      value += zeros
      this.position += zeros + u32(zeros < UNARY_STRIDE)
      if (zeros < UNARY_STRIDE) break
    }
    return value
  }

  readFloats(): v128 {
    const x = i32(this.read(32))
    const y = i32(this.read(32))
    return i32x4(x, y, i32(this.read(32)), 0)
  }
}
