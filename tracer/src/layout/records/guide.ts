/** What is learned about where light comes from. */
import { record } from '../record.ts'
import { TILE_COUNT } from './lights.ts'

/** A light sample falls in a bin: a tile of the first light, if that is a sky or a map, or one of these two. */
export const NEAR_BIN = TILE_COUNT
export const OTHER_FAR_BIN = TILE_COUNT + 1
/** A guide has a further bin for each opening. No lesson names one. */
export const FIRST_OPENING_BIN = TILE_COUNT + 2
/** The kernel picks among these with one vector. */
export const MAX_OPENINGS = 8
export const BIN_COUNT = FIRST_OPENING_BIN + MAX_OPENINGS
/** A guide's chances are multiples of one over this. */
export const GUIDE_RESOLUTION = 32768

/** A lesson is one 64-bit sum. These are the widths of its fields, from the low end: x, y, z, facing, bin and weight. */
export const LESSON_PLACE_BITS = 13
export const LESSON_FACING_BITS = 7
export const LESSON_BIN_BITS = 10
export const LESSON_WEIGHT_BITS = 7
export const LESSON_BIN_SHIFT = 3 * LESSON_PLACE_BITS + LESSON_FACING_BITS
/** One pixel in so many also keeps its blocked samples, without a bin or a weight. They need only be counted. */
export const PIXELS_PER_BLOCKED = 8
/** A place is a float of 4 bits of exponent: finest near the camera. This much is added to its size first. */
export const LESSON_LEAST_OFFSET = 2 ** -15
/**
 * A pixel's first sum counts the shadow rays cast at the first light, and each of the next is a bounce's lesson. The rest
 * hold a bearing for each lesson: two octahedral coordinates, and twice the logarithm of the density in its tile.
 */
export const LESSONS_PER_PIXEL = 8
export const BEARINGS_PER_SUM = 3
export const BEARING_AXIS_BITS = 8
export const BEARING_DENSITY_BITS = 5
export const BEARING_BITS = 2 * BEARING_AXIS_BITS + BEARING_DENSITY_BITS
export const BEARING_LEAST_HALF_STOPS = 4

/**
 * A node of a k-d tree over six axes: a place as a lesson has it, and a facing's direction. A child is another
 * node's index, or `LIGHT_LEAF` plus a region's.
 */
export const GuideNode = record({ axis: 'u32', position: 'f32', below: 'u32', above: 'u32' })

/** A surface casts at most this many shadow rays. */
export const MAX_GUIDED_RAYS = 8

/**
 * Four openings, one in each lane: clouds of points that the sky's light comes through. Their space is the world less the
 * view's anchor, over the scene's diagonal. The lower triangular matrix makes a cloud's covariance the identity.
 */
export const Openings = record({
  x: 'v128',
  y: 'v128',
  z: 'v128',
  xx: 'v128',
  yx: 'v128',
  yy: 'v128',
  zx: 'v128',
  zy: 'v128',
  zz: 'v128',
})
/**
 * It is followed by `MAX_OPENINGS` openings, of which the first `openingCount` are in use, by `nodeCount` nodes, and for
 * each region by `REGION_NUMBERS`. `root` is a child, as in a node. If it `hasFloors`, a float for each region comes last: a
 * shadow ray that would bring less than so many of the film's units is traced only now and then.
 */
export const Guide = record({ root: 'u32', nodeCount: 'u32', openingCount: 'u32', hasFloors: 'u32' })
/** Of 16 bits each: the running sums of its bins' chances, from zero, and then its numbers of shadow rays. */
export const REGION_NUMBERS = BIN_COUNT + 2
/** From the low end, those are twice the most that a surface casts, and for each stage how often that is halved. */
export const HALF_RAYS_BITS = 5
export const HALVINGS_BITS = 2
export const MOST_HALVINGS = 2 ** HALVINGS_BITS - 1
/** A path's first surface is in the first, and so on. The last has all the rest. */
export const STAGES = 4
