import { isDiskFull } from '@idlelight/protocol/disk'
import { asError } from '@idlelight/protocol/mesh'

/** What to tell a studio of an error that is no fault of theirs. */
export function explainFailure(error: unknown): string {
  return isDiskFull(error)
    ? "The coordinator's disk is full. Free some space there, then try again."
    : asError(error).message
}
