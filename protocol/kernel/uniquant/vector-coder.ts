// UniQuant (Rousseau and Boubekeur, 2017). Unit vectors are grouped by a key, and each group's cap is stretched
// over the whole sphere before it is quantised. A set sorted by key needs about two bits a vector for its keys.
import { scaleCap } from './cap-mapping'
import { decodeFibonacci, encodeFibonacci } from './fibonacci'
import { decodeOctahedral, encodeOctahedral } from './octahedral'
import { pointInBin, sphericalKey } from './spherical-grid'
import { UnitVector } from './unit-vector'

/** No vector is outside the cap of this many points' share of the sphere around its nearest Fibonacci point. */
const FIBONACCI_COVER: f64 = 1.87
/** A cap's rim maps to a single point, so the cap is this much larger than its group. */
const CAP_MARGIN: f64 = 1.15

const MAX_TABLE_KEY_BITS: u32 = 13
/** 32 entries for each group: 512 by 512 at the most. */
const TABLE_EXTRA_BITS: u32 = 5
/** A look-up table for each number of groups, one after another. They start as zeros, and fill as they are used. */
export const TABLE_BYTES: usize = sizeof<u16>() << (MAX_TABLE_KEY_BITS + TABLE_EXTRA_BITS + 1)

const VECTOR_BYTES = offsetof<UnitVector>()
const NO_KEY = u32.MAX_VALUE

/** A key bit saves each vector a bit, and doubles what the counts take: about one group a vector is best. */
export function keyBitsFor(vectorCount: u32): u32 {
  return 32 - clz(max(vectorCount, 1) - 1)
}

/** Its vectors lie behind it, so it needs `CODER_BYTES`. */
@unmanaged
export class VectorCoder {
  private capShare: f64
  private key: u32
  keyBits: u32
  codeBits: u32
  /** `TABLE_BYTES` of memory for finding Fibonacci groups, or 0 to search each time. */
  table: usize
  /** Otherwise, groups are by the nearest Fibonacci point. */
  sphericalGroups: bool
  /** Otherwise, codes are octahedral. */
  fibonacciCodes: bool

  private vectorAt(index: usize): UnitVector {
    return changetype<UnitVector>(changetype<usize>(this) + HEAD_BYTES + index * VECTOR_BYTES)
  }

  /** What `findKey` and `encode` read, and `decode` writes. */
  get vector(): UnitVector {
    return this.vectorAt(0)
  }

  private get center(): UnitVector {
    return this.vectorAt(1)
  }

  private get mapped(): UnitVector {
    return this.vectorAt(2)
  }

  private get spare(): UnitVector {
    return this.vectorAt(3)
  }

  /** Up to 24 and 48 bits. With no key bit there is one group, and the quantiser works alone. */
  setWidths(keyBits: u32, codeBits: u32): void {
    this.keyBits = keyBits
    this.codeBits = codeBits
    this.key = NO_KEY
  }

  findKey(): u32 {
    const bits = this.keyBits
    if (bits === 0) return 0
    if (this.sphericalGroups) return sphericalKey(this.vector, bits)
    if (this.table !== 0 && bits <= MAX_TABLE_KEY_BITS) {
      // The table may name a neighbour of the nearest point, which will do if its cap covers the vector.
      const key = this.lookUpKey()
      this.enterGroup(key)
      if (this.vector.shareWithin(this.center) * CAP_MARGIN <= this.capShare) return key
    }
    return u32(encodeFibonacci(this.vector, bits, this.spare))
  }

  private lookUpKey(): u32 {
    const tableBits = this.keyBits + TABLE_EXTRA_BITS
    const bin = encodeOctahedral(this.vector, tableBits)
    const entry = this.table + sizeof<u16>() * ((1 << tableBits) + u32(bin))
    if (load<u16>(entry) === 0) {
      decodeOctahedral(bin, tableBits, this.mapped)
      store<u16>(entry, encodeFibonacci(this.mapped, this.keyBits, this.spare) + 1)
    }
    return u32(load<u16>(entry)) - 1
  }

  private enterGroup(key: u32): void {
    if (key === this.key) return
    this.key = key
    const bits = this.keyBits
    let share: f64 = 0
    if (this.sphericalGroups) {
      pointInBin(key, bits, 0.5, 0.5, this.center)
      for (let down: f64 = 0; down <= 1; down++) {
        pointInBin(key, bits, down, 0, this.spare)
        share = max(share, this.center.shareWithin(this.spare))
      }
    } else {
      decodeFibonacci(key, bits, this.center)
      share = FIBONACCI_COVER / f64(1 << bits)
    }
    this.capShare = min(share * CAP_MARGIN, 1)
  }

  encode(key: u32): u64 {
    let source = this.vector
    if (this.keyBits > 0) {
      this.enterGroup(key)
      scaleCap(source, this.center, 1 / this.capShare, this.mapped)
      source = this.mapped
    }
    return this.fibonacciCodes
      ? encodeFibonacci(source, this.codeBits, this.spare)
      : encodeOctahedral(source, this.codeBits)
  }

  decode(key: u32, code: u64): void {
    if (this.fibonacciCodes) decodeFibonacci(code, this.codeBits, this.vector)
    else decodeOctahedral(code, this.codeBits, this.vector)
    if (this.keyBits === 0) return
    this.enterGroup(key)
    scaleCap(this.vector, this.center, this.capShare, this.vector)
  }
}

const HEAD_BYTES: usize = (offsetof<VectorCoder>() + 7) & ~7
export const CODER_BYTES: usize = HEAD_BYTES + 4 * VECTOR_BYTES
