/** The current transform, its stack and its named copies. Only the shutter's start time is followed. */
import {
  compose,
  fitsFloat32,
  fromColumns,
  IDENTITY,
  invert,
  lookAt,
  rotation,
  scaling,
  translation,
} from '../geometry/affine.ts'
import { normalize, times, vectorAt } from '../geometry/vector.ts'
import { checkLimit } from '../limits.ts'
import type { Affine, Vec3 } from '../model.ts'
import { type Place, quote, SceneError } from '../scene-error.ts'
import type { Warnings } from '../warnings.ts'
import type { Statement } from './parser.ts'

export class Transforms {
  current = IDENTITY
  /** False while directives apply to the shutter's end time alone. */
  #isActive = true
  readonly #stack: { current: Affine; isActive: boolean }[] = []
  readonly #named = new Map<string, Affine>()
  readonly #warnings: Warnings

  constructor(warnings: Warnings) {
    this.#warnings = warnings
  }

  /** Carries out any directive that concerns transforms alone. */
  execute(statement: Statement): void {
    const { directive, strings, place } = statement
    switch (directive) {
      case 'TransformBegin':
        return this.push(place)
      case 'TransformEnd':
        if (!this.pop()) this.#warnings.add(place, 'TransformEnd has no TransformBegin, and is ignored')
        return
      case 'CoordinateSystem':
        return void this.#named.set(strings[0], this.current)
      case 'CoordSysTransform':
        return this.#recall(strings[0], place)
      case 'ActiveTransform':
        return this.#activate(strings[0], place)
      case 'TransformTimes':
        return
      default:
        return this.#apply(statement)
    }
  }

  push(place: Place): void {
    checkLimit('blockDepth', this.#stack.length + 1, place)
    this.#stack.push({ current: this.current, isActive: this.#isActive })
  }

  pop(): boolean {
    const saved = this.#stack.pop()
    if (!saved) return false
    this.current = saved.current
    this.#isActive = saved.isActive
    return true
  }

  /** At Camera, the current transform takes the world to the camera. Returns its inverse. */
  markCamera(place: Place): Affine {
    const toWorld = invert(this.current)
    if (!toWorld) throw new SceneError("the camera's transform has no inverse", place)
    this.#named.set('camera', toWorld)
    return toWorld
  }

  beginWorld(): void {
    this.current = IDENTITY
    this.#isActive = true
    this.#named.set('world', IDENTITY)
  }

  #recall(name: string, place: Place): void {
    const named = this.#named.get(name)
    if (named) this.current = named
    else this.#warnings.add(place, `there is no coordinate system ${quote(name)}; the transform is unchanged`)
  }

  #activate(time: string, place: Place): void {
    if (time !== 'All' && time !== 'StartTime' && time !== 'EndTime') {
      throw new SceneError(`ActiveTransform is ${quote(time)}; it must be All, StartTime or EndTime`, place)
    }
    if (time !== 'All') this.#warnings.add(place, 'motion blur is not supported; using the start time')
    this.#isActive = time !== 'EndTime'
  }

  #apply(statement: Statement): void {
    const { directive, place } = statement
    const matrix = this.#matrixOf(statement)
    if (!this.#isActive) return
    this.current =
      directive === 'Identity' || directive === 'Transform' ? matrix : compose(this.current, matrix)
    if (!this.current.every(fitsFloat32)) throw new SceneError('the transform is no longer finite', place)
  }

  #matrixOf({ directive, numbers, place }: Statement): Affine {
    switch (directive) {
      case 'Translate':
        return translation(vectorAt(numbers, 0))
      case 'Scale':
        return scaling(vectorAt(numbers, 0))
      case 'Rotate':
        return rotate(numbers, place)
      case 'LookAt':
        return worldToCamera(numbers, place)
      case 'Transform':
      case 'ConcatTransform':
        return this.#fromColumnMajor(numbers, place)
      default:
        return IDENTITY
    }
  }

  #fromColumnMajor(m: ArrayLike<number>, place: Place): Affine {
    if (m[15] === 0) throw new SceneError('the last number of a transform is 0; it should be 1', place)
    if (Math.hypot(m[3], m[7], m[11]) > 1e-6) {
      this.#warnings.add(place, 'projective transforms are not supported; numbers 4, 8 and 12 are taken as 0')
    }
    const column = (i: number): Vec3 => times([m[4 * i], m[4 * i + 1], m[4 * i + 2]], 1 / m[15])
    return fromColumns(column(0), column(1), column(2), column(3))
  }
}

function rotate(numbers: ArrayLike<number>, place: Place): Affine {
  const axis = normalize([numbers[1], numbers[2], numbers[3]])
  if (axis) return rotation(numbers[0], axis)
  if (numbers[0] === 0) return IDENTITY
  throw new SceneError('the axis of Rotate is 0 0 0; it must have a direction', place)
}

function worldToCamera(numbers: ArrayLike<number>, place: Place): Affine {
  const toWorld = lookAt(vectorAt(numbers, 0), vectorAt(numbers, 1), vectorAt(numbers, 2))
  const inverse = toWorld && invert(toWorld)
  if (inverse) return inverse
  throw new SceneError('LookAt needs an eye apart from its target, and an up vector across that line', place)
}
