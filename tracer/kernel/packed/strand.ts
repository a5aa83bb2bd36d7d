// A ray against a strand, which stays packed in its cell. Each segment is a cone with round ends, and is only hit from outside.
import { Strand, STRAND_SEGMENTS } from '../../dist/layout'
import { addScaled, cross, dot, larger, length, lerp, scale, splat, sub, wOf } from '../vector'
import { Vectors } from '../vectors'
import { reserveNumbers, reserveRecord } from '../workspace'
import { approach, approachDistance, Contact, MOST_RADII } from './approach'
import { Course, unfoldStrand } from './qfib'

const course = reserveRecord<Course>()
const joints = reserveNumbers<v128>(STRAND_SEGMENTS + 2)
/** The joints as they are seen along the ray. */
const asides = reserveNumbers<v128>(STRAND_SEGMENTS + 1)
const starts = reserveRecord<Vectors>()
const edges = reserveRecord<Vectors>()

/** A bit for each of four segments that passes within `reach` of the ray's line. */
function nearSegments(first: u32, reach: f32): u32 {
  const five = asides.from(first)
  starts.take(five.at(0), five.at(1), five.at(2), five.at(3))
  edges.take(
    sub(five.at(1), five.at(0)),
    sub(five.at(2), five.at(1)),
    sub(five.at(3), five.at(2)),
    sub(five.at(4), five.at(3)),
  )
  const along = f32x4.div(f32x4.neg(starts.dot(edges)), edges.dot(edges))
  // In this order a NaN becomes the bound.
  edges.scale(f32x4.pmin(splat(1), f32x4.pmax(splat(0), along)))
  starts.add(edges.x, edges.y, edges.z)
  return i32x4.bitmask(f32x4.le(starts.dot(starts), splat(reach * reach))) << first
}

/** The lesser root of a t² + 2 b t + c, or NaN. */
function entryOf(a: f32, b: f32, c: f32): f32 {
  return (-b - sqrt(b * b - a * c)) / a
}

function enterBall(offset: v128, direction: v128, radius: f32): f32 {
  const speed = dot(direction, direction)
  const middle = -dot(offset, direction) / speed
  const aside = addScaled(offset, direction, middle)
  return middle - sqrt((radius * radius - dot(aside, aside)) / speed)
}

/** The segment is swept by a ball. Where it touches the surface, that ball's centre is a linear function of the ray's distance. */
function meetSegment(start: v128, end: v128, origin: v128, direction: v128, contact: Contact): void {
  const edge = sub(end, start)
  const radius = wOf(start)
  const offset = approach(start, origin, direction)
  const slant = dot(edge, edge) - wOf(edge) * wOf(edge)
  const atOffset = dot(offset, edge) + radius * wOf(edge)
  const perDistance = dot(direction, edge)
  let distance = entryOf(
    slant * dot(direction, direction) - perDistance * perDistance,
    slant * dot(offset, direction) - atOffset * perDistance,
    slant * (dot(offset, offset) - radius * radius) - atOffset * atOffset,
  )
  let share = (atOffset + distance * perDistance) / slant
  if (!(slant > 0 && share >= 0 && share <= 1)) {
    const atStart = enterBall(offset, direction, radius)
    const atEnd = enterBall(sub(offset, edge), direction, wOf(end))
    share = f32(atEnd < atStart || isNaN(atStart))
    distance = share > 0 ? atEnd : atStart
  }
  const whole = f32(approachDistance + distance)
  if (!(whole > 0 && whole < contact.distance)) return
  const ball = lerp(start, end, share)
  const outward = sub(addScaled(offset, direction, distance), scale(edge, share))
  const height = length(outward)
  if (!(height > 0 && height <= MOST_RADII * wOf(ball))) return
  contact.distance = whole
  contact.normal = scale(outward, 1 / height)
  contact.position = addScaled(ball, contact.normal, wOf(ball))
  contact.along = edge
}

/** Fills `contact` for the nearest hit ahead. Its distance is infinite if there is none. */
export function meetStrand(strand: Strand, origin: v128, direction: v128, contact: Contact): void {
  unfoldStrand(strand, course, joints)
  const near = approach(strand.start, origin, direction)
  for (let joint: u32 = 0; joint <= strand.count; joint++)
    asides.set(joint, cross(sub(sub(joints.at(joint), strand.start), near), direction))
  const reach = MOST_RADII * larger(wOf(strand.start), wOf(strand.step)) * length(direction)
  let segments = (nearSegments(0, reach) | nearSegments(4, reach)) & ((1 << strand.count) - 1)
  contact.distance = Infinity
  for (; segments !== 0; segments &= segments - 1)
    meetSegment(joints.at(ctz(segments)), joints.at(ctz(segments) + 1), origin, direction, contact)
}
