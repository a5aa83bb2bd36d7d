import { Table } from '../arrays'
import { atLeast, divide, flipped } from '../lanes'
import { add, mul, splat, sub } from '../vector'
import { Vectors } from '../vectors'
import { reserveTable } from '../workspace'

const VECTOR_COUNT: u32 = 4

/** For four surfaces, the axes that terms work in. The normal is on the side that light leaves by. */
@unmanaged
export class ShadingFrames {
  get tangent(): Vectors {
    return this.vectors.at(0)
  }

  get bitangent(): Vectors {
    return this.vectors.at(1)
  }

  get normal(): Vectors {
    return this.vectors.at(2)
  }

  /** On these axes. */
  get outgoing(): Vectors {
    return this.vectors.at(3)
  }

  private get vectors(): Table<Vectors> {
    return changetype<Table<Vectors>>(this)
  }

  /** `normal` must hold the front's. Returns that one's cosine to the viewer. */
  aim(towardViewer: Vectors, alongU: Vectors | null): v128 {
    const normal = this.normal
    const cosine = normal.dot(towardViewer)
    normal.set(flipped(normal.x, cosine), flipped(normal.y, cosine), flipped(normal.z, cosine))
    this.chooseAnyTangent()
    if (alongU) this.turnTangentTo(alongU)
    this.bitangent.cross(normal, this.tangent)
    const x = this.tangent.dot(towardViewer)
    this.outgoing.set(x, this.bitangent.dot(towardViewer), atLeast(1e-6, f32x4.abs(cosine)))
    return cosine
  }

  /** Duff and others, 2017. */
  private chooseAnyTangent(): void {
    const normal = this.normal
    const bend = divide(normal.x, add(flipped(splat(1), normal.z), normal.z))
    const signedX = flipped(normal.x, normal.z)
    const y = mul(flipped(normal.y, normal.z), bend)
    this.tangent.set(sub(splat(1), mul(signedX, bend)), f32x4.neg(y), f32x4.neg(signedX))
  }

  private turnTangentTo(alongU: Vectors): void {
    const flattened = this.bitangent
    flattened.blend(alongU, splat(1), this.normal, f32x4.neg(alongU.dot(this.normal)))
    const isSound = f32x4.gt(flattened.dot(flattened), splat(1e-30))
    flattened.scale(flattened.inverseLengths)
    this.tangent.choose(isSound, flattened, this.tangent)
  }

  toLocal(direction: Vectors, local: Vectors): void {
    local.set(this.tangent.dot(direction), this.bitangent.dot(direction), this.normal.dot(direction))
  }

  toWorld(local: Vectors, direction: Vectors): void {
    direction.blend(this.tangent, local.x, this.bitangent, local.y)
    direction.blend(direction, splat(1), this.normal, local.z)
  }

  choose(mask: v128, ifSet: ShadingFrames, otherwise: ShadingFrames): void {
    for (let index: u32 = 0; index < VECTOR_COUNT; index++)
      this.vectors.at(index).choose(mask, ifSet.vectors.at(index), otherwise.vectors.at(index))
  }
}

export function reserveFrames(): ShadingFrames {
  return changetype<ShadingFrames>(reserveTable<Vectors>(VECTOR_COUNT))
}
