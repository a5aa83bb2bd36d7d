/** Limits on what a volunteer or a studio may say of itself, or ask for. Those of a frame's parts are in work.ts. */

export const MAX_NAME_LENGTH = 100
export const MAX_THREADS = 1024
/** Priorities run from minus this to this. */
export const MAX_PRIORITY = 100
/** Four times 8K. The coordinator holds a whole picture in memory to encode it. */
export const MAX_PIXELS = 16384 * 8192

export const ROLES = ['studio', 'admin'] as const
export type Role = (typeof ROLES)[number]

export function pixelCountProblem({ width, height }: { width: number; height: number }): string | undefined {
  if (width * height <= MAX_PIXELS) return undefined
  return `A picture may have ${MAX_PIXELS.toLocaleString('en')} pixels, and ${width}x${height} is more.`
}
