/** In doubles: the cap mapping stretches a rounding error as much as it stretches the cap. */
@unmanaged
export class UnitVector {
  x: f64
  y: f64
  z: f64

  set(x: f64, y: f64, z: f64): void {
    this.x = x
    this.y = y
    this.z = z
  }

  setAlong(x: f64, y: f64, z: f64): void {
    const scale: f64 = 1 / sqrt(x * x + y * y + z * z)
    this.set(x * scale, y * scale, z * scale)
  }

  setSpherical(cosine: f64, sine: f64, turns: f64): void {
    const angle = turns * 2 * Math.PI
    this.set(sine * Math.cos(angle), sine * Math.sin(angle), cosine)
  }

  setFloats(floats: v128): void {
    this.setAlong(f32x4.extract_lane(floats, 0), f32x4.extract_lane(floats, 1), f32x4.extract_lane(floats, 2))
  }

  get floats(): v128 {
    return f32x4(f32(this.x), f32(this.y), f32(this.z), 0)
  }

  /** Around the z axis, from -1/2 to 1/2. */
  get turns(): f64 {
    return Math.atan2(this.y, this.x) / (2 * Math.PI)
  }

  /** The share of the sphere that is nearer to this than `other` is. A dot product would cancel. */
  shareWithin(other: UnitVector): f64 {
    const x = this.x - other.x
    const y = this.y - other.y
    const z = this.z - other.z
    return (x * x + y * y + z * z) / 4
  }
}
