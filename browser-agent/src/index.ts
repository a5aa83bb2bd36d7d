import { fileURLToPath } from 'node:url'

/** The tab's page and scripts, as `build.ts` writes them. The coordinator serves this folder at /tab/. */
export const TAB_FOLDER = fileURLToPath(new URL('../dist', import.meta.url))
