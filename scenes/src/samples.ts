import { fileURLToPath } from 'node:url'

/** The scene that `npm start` renders. */
export const SAMPLE_SCENE = fileURLToPath(new URL('../samples/night-desk.pbrt', import.meta.url))
