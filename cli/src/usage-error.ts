/** The user's mistake: one message, and exit status 2. */
export class UsageError extends Error {
  override readonly name = 'UsageError'
}
