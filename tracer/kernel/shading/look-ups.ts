// Looks textures up at four points at once. Constants, images on uvs and their products are most of them, and the
// rest are taken one point at a time.
import { MappingKind, Texture, TextureKind } from '../../dist/layout'
import { Four } from '../four'
import { SurfacePoint } from '../geometry/surface-point'
import { addProduct, atLeast, complement } from '../lanes'
import { add, mul, splat, xOf, yOf } from '../vector'
import { Vectors } from '../vectors'
import { reserveNumbers, reserveRecord } from '../workspace'
import { expectFour, filterFour } from './image'
import { lookUp, setVertexColor } from './texture'

let points = reserveRecord<Four<SurfacePoint>>()
const colors = reserveNumbers<v128>(4)
const numbers = reserveRecord<Vectors>()
const factors = reserveRecord<Vectors>()

/** For the look-ups that follow. */
export function turnToPoints(four: Four<SurfacePoint>): void {
  points = four
}

function isOnUvs(texture: Texture): bool {
  return texture.mapping.kind <= MappingKind.secondUv && !texture.nearest
}

let acrosses = splat(0)
let downs = splat(0)

function placeOnImage(texture: Texture): void {
  const mapping = texture.mapping
  const offset = offsetof<SurfacePoint>('uv') + (mapping.kind === MappingKind.uv ? 0 : 8)
  const u = points.gather(offset)
  const v = points.gather(offset + 4)
  acrosses = add(
    addProduct(mul(u, splat(xOf(mapping.x))), v, splat(xOf(mapping.y))),
    splat(xOf(mapping.translation)),
  )
  downs = complement(
    add(addProduct(mul(u, splat(yOf(mapping.x))), v, splat(yOf(mapping.y))), splat(yOf(mapping.translation))),
  )
}

/** Notes the texels that a look-up of this image texture will read. */
export function expectLookUps(texture: Texture): void {
  if (!isOnUvs(texture)) return
  placeOnImage(texture)
  expectFour(texture.image, acrosses, downs)
}

/** Fills `colors`. */
function lookUpEach(texture: Texture): void {
  if (texture.kind === TextureKind.image && isOnUvs(texture)) {
    placeOnImage(texture)
    filterFour(texture.image, acrosses, downs, texture.wrapS, texture.wrapT, colors)
    return
  }
  for (let lane: u32 = 0; lane < 4; lane++) {
    const point = points.at(lane)
    setVertexColor(point.color)
    colors.set(lane, lookUp(texture, point.uv, point.position))
  }
}

function multiplyBy(texture: Texture, product: Vectors): void {
  if (texture.kind === TextureKind.product) {
    multiplyBy(texture.a, product)
    multiplyBy(texture.b, product)
    return
  }
  if (texture.kind === TextureKind.constant) {
    factors.fill(texture.value)
  } else {
    lookUpEach(texture)
    factors.take(colors.at(0), colors.at(1), colors.at(2), colors.at(3))
  }
  product.multiply(factors)
}

function findVarying(texture: Texture, found: Vectors): void {
  found.setAll(splat(1))
  multiplyBy(texture, found)
  found.set(atLeast(0, found.x), atLeast(0, found.y), atLeast(0, found.z))
}

/** Never negative. */
export function findColors(texture: Texture, found: Vectors): void {
  if (texture.kind === TextureKind.constant) found.fill(atLeast(0, texture.value))
  else findVarying(texture, found)
}

export function numbersOf(texture: Texture): v128 {
  if (texture.kind === TextureKind.constant) return atLeast(0, splat(xOf(texture.value)))
  findVarying(texture, numbers)
  return numbers.x
}
