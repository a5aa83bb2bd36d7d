import { setTimeout as sleep } from 'node:timers/promises'

/** Only so that a test which would hang says what it was waiting for. */
const GIVE_UP_MS = 90_000

/** Polls until `check` returns something truthy, and returns that. */
export async function until(check) {
  const startMs = performance.now()
  while (performance.now() - startMs < GIVE_UP_MS) {
    const result = await check()
    if (result) return result
    await sleep(25)
  }
  throw new Error(`Gave up waiting for ${check}`)
}
