import { RefusedError } from '@idlelight/node/agent'
import { Remembered } from './remembered.ts'

/**
 * The coordinator serves this page, so a reload brings its version. A proxy's cache may bring the old one
 * again, so each version gets one try, and none if the try cannot be noted.
 * @returns whether the page is reloading
 */
export function reloadIfOutdated(error: unknown): boolean {
  if (!(error instanceof RefusedError) || error.coordinatorVersion === undefined) return false
  const tried = new Remembered('sessionStorage', `reloaded-for/${error.coordinatorVersion}`)
  if (tried.get() || !tried.set(true)) return false
  location.reload()
  return true
}
