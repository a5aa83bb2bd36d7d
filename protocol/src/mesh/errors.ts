/** A peer sent something that the protocol does not allow. It costs that peer its stream. */
export class ProtocolError extends Error {
  override readonly name = 'ProtocolError'
}

export function asError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error(String(thrown))
}
