/** Limits on what a volunteer or a studio may say of itself. Those of a frame are in work.ts. */

export const MAX_NAME_LENGTH = 100
export const MAX_THREADS = 1024
