import { Numbers } from './arrays'
import { Four } from './four'
import { addProduct, divide, either, root } from './lanes'
import { add, mul, splat, sub, sumOfProducts, xOf, xsOf, yOf, ysOf, zOf, zsOf } from './vector'

/** Four vectors or colours, with a lane each. A method's argument may be the same record. */
@unmanaged
export class Vectors {
  x: v128
  y: v128
  z: v128

  at(axis: u32): v128 {
    return changetype<Numbers<v128>>(this).at(axis)
  }

  put(axis: u32, lanes: v128): void {
    changetype<Numbers<v128>>(this).set(axis, lanes)
  }

  inLane(lane: u32): v128 {
    const address = changetype<usize>(this) + 4 * lane
    return v128.load32_lane(address, v128.load32_lane(address, v128.load32_zero(address), 1, 16), 2, 32)
  }

  set(x: v128, y: v128, z: v128): void {
    this.x = x
    this.y = y
    this.z = z
  }

  /** The same on each axis. */
  setAll(lanes: v128): void {
    this.set(lanes, lanes, lanes)
  }

  /** The same in each lane. */
  fill(a: v128): void {
    this.set(splat(xOf(a)), splat(yOf(a)), splat(zOf(a)))
  }

  copy(other: Vectors): void {
    this.set(other.x, other.y, other.z)
  }

  choose(mask: v128, ifSet: Vectors, otherwise: Vectors): void {
    this.set(
      either(mask, ifSet.x, otherwise.x),
      either(mask, ifSet.y, otherwise.y),
      either(mask, ifSet.z, otherwise.z),
    )
  }

  take(a: v128, b: v128, c: v128, d: v128): void {
    this.set(xsOf(a, b, c, d), ysOf(a, b, c, d), zsOf(a, b, c, d))
  }

  gather<T>(four: Four<T>, offset: usize): void {
    this.take(
      v128.load(changetype<usize>(four.a) + offset),
      v128.load(changetype<usize>(four.b) + offset),
      v128.load(changetype<usize>(four.c) + offset),
      v128.load(changetype<usize>(four.d) + offset),
    )
  }

  /** @param w for the fourth lanes */
  scatter<T>(four: Four<T>, offset: usize, w: v128 = splat(0)): void {
    four.scatterVectors(offset, this.x, this.y, this.z, w)
  }

  get sum(): v128 {
    return add(add(this.x, this.y), this.z)
  }

  get largest(): v128 {
    return f32x4.pmax(f32x4.pmax(this.x, this.y), this.z)
  }

  dot(other: Vectors): v128 {
    return sumOfProducts(this.x, this.y, this.z, other.x, other.y, other.z)
  }

  get inverseLengths(): v128 {
    return divide(splat(1), root(this.dot(this)))
  }

  add(x: v128, y: v128, z: v128): void {
    this.set(add(this.x, x), add(this.y, y), add(this.z, z))
  }

  multiply(other: Vectors): void {
    this.set(mul(this.x, other.x), mul(this.y, other.y), mul(this.z, other.z))
  }

  scale(factors: v128): void {
    this.setScaled(this, factors)
  }

  setScaled(a: Vectors, factors: v128): void {
    this.set(mul(a.x, factors), mul(a.y, factors), mul(a.z, factors))
  }

  /** Becomes so much of `a`, plus so much of `b`. */
  blend(a: Vectors, ofA: v128, b: Vectors, ofB: v128): void {
    this.set(
      addProduct(mul(a.x, ofA), b.x, ofB),
      addProduct(mul(a.y, ofA), b.y, ofB),
      addProduct(mul(a.z, ofA), b.z, ofB),
    )
  }

  cross(a: Vectors, b: Vectors): void {
    this.set(
      sub(mul(a.y, b.z), mul(a.z, b.y)),
      sub(mul(a.z, b.x), mul(a.x, b.z)),
      sub(mul(a.x, b.y), mul(a.y, b.x)),
    )
  }

  /** Becomes the product of each of `a` with the matrix whose columns are `x`, `y` and `z`. */
  combine(x: v128, y: v128, z: v128, a: Vectors): void {
    this.set(
      sumOfProducts(a.x, a.y, a.z, splat(xOf(x)), splat(xOf(y)), splat(xOf(z))),
      sumOfProducts(a.x, a.y, a.z, splat(yOf(x)), splat(yOf(y)), splat(yOf(z))),
      sumOfProducts(a.x, a.y, a.z, splat(zOf(x)), splat(zOf(y)), splat(zOf(z))),
    )
  }
}
