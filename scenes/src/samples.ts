import { fileURLToPath } from 'node:url'

/** The scene that `npm start` renders. */
export const SAMPLE_SCENE = fileURLToPath(new URL('../samples/after-hours.pbrt', import.meta.url))
