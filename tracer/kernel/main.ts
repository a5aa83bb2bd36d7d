// What the wrapper in ../src/tracer.ts calls.
export { clearFilm, collectTile, openSlot, raysBorn, samplesDropped, tilePixels, tileSums } from './film'
export { inbox, receiveGroup, startPaths } from './intake'
export { flushOutbox } from './outbox'
export { drain } from './wavefront'
