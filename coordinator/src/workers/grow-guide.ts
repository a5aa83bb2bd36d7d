/** A worker: grows a guide from the pixels of a learning frame. */
import { learnGuide } from '@idlelight/scenes/learn-guide'
import { answerWith } from './kept-worker.ts'

/** Nothing only starts the worker. */
export type GrowInput = { sums: BigInt64Array; width: number; round: number } | undefined

answerWith(async (input: GrowInput) => input && learnGuide(input.sums, input.width, input.round))
