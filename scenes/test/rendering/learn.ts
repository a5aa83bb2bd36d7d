import { pathCount } from '@idlelight/protocol/work'
import { learnGuide, learningFrames, withGuide } from '../../src/index.ts'
import { holderOf } from './render.ts'

/** A learning frame's pixels, from one holder of every cell. */
export async function lessonSums(cut, frame) {
  const tracer = await holderOf(cut, frame)
  const { width, height, layered } = frame
  const { layers } = layered
  const sums = new BigInt64Array(3 * layers * width * height)
  for (let y = 0; y < height; y += 4) {
    const task = { x: 0, y, width, height: Math.min(4, height - y), firstSample: 0, sampleCount: 1, layers }
    const [{ tile }] = tracer.trace([{ task, cameraPaths: { first: 0, count: pathCount(task) }, groups: [] }])
    tile.pixels.forEach((entry, at) =>
      sums.set(tile.sums.subarray(3 * at, 3 * at + 3), 3 * (layers * width * y + entry)),
    )
  }
  return sums
}

export async function learn(scene, cut, options) {
  let guide
  for (const [round, frame] of learningFrames(scene, options).entries()) {
    const sums = await lessonSums(cut, guide ? withGuide(frame, guide) : frame)
    guide = learnGuide(sums, frame.width, round) ?? guide
    if (!guide) break
  }
  return guide
}
