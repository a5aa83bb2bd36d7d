// Adaptive environment sampling: thin frames learn where the sky's light gets in, and later samples aim there.
import { type Frame, PASSES } from '@idlelight/protocol'
import * as layout from '@idlelight/tracer/layout'
import { type FrameOptions, frameScene } from '../cut/frame-scene.ts'
import type { Scene } from '../model.ts'

/** Neither depends on the frame's samples, so that more can be added later. The second round has the first one's guide. */
const ROUNDS = [
  { pathsPerPixel: 0.5, mostPaths: 2 ** 14 },
  { pathsPerPixel: 1.5, mostPaths: 2 ** 17 },
]
/** A smaller picture would learn too little. */
const LEAST_PIXELS = 64 * 64

/**
 * The frames to render before this one, in order, each with one sample a pixel and four layers. None if the scene has
 * no sky or map. A crop learns what the whole picture does, so that its pixels are the same.
 */
export function learningFrames(scene: Scene, options: FrameOptions = {}): Frame[] {
  const { width, height } = options.size ?? scene.film
  const { seed = 0, maxDepth = scene.film.maxDepth } = options
  if (
    !scene.lights.some((light) => light.kind === 'environment') ||
    width * height < LEAST_PIXELS ||
    maxDepth === 0
  )
    return []
  const uncropped = { ...scene, film: { ...scene.film, crop: undefined } }
  return ROUNDS.map(({ pathsPerPixel, mostPaths }, round) => {
    const scale = Math.sqrt(Math.min(pathsPerPixel, mostPaths / (width * height)))
    const [wide, high] = [width, height].map((side) => Math.min(Math.ceil(side * scale), 16384))
    return frameScene(uncropped, {
      size: { width: wide, height: high },
      samplesPerPixel: 1,
      seed: (seed + 0x9e3779b9 * (round + 1)) % 2 ** 32,
      maxDepth: Math.min(maxDepth, layout.LESSONS_PER_PIXEL),
      passes: PASSES,
      learns: true,
    })
  })
}

/** The same frame, whose light samples follow the guide. It must not have one yet. */
export function withGuide(frame: Frame, guide: Uint8Array): Frame {
  return { ...frame, view: layout.withAppendix(frame.view, guide, layout.View.offsets.guideOffset) }
}
