// Damage that knows no format.

/** Where counts and lengths go wrong. */
export const EDGES = [0, 1, 2, 3, 6, 7, 8, 12, 14, 15, 16, 24, 31, 32, 53].flatMap((bits) => [
  2 ** bits - 1,
  2 ** bits,
])
export const EDGE_FLOATS = [NaN, Infinity, -Infinity, 0, -0, 1, -1, 1e-45, 1e-20, 1e20, 3.4e38, -3.4e38]

function spliced(bytes, at, removed, added) {
  return Buffer.concat([bytes.subarray(0, at), Uint8Array.from(added), bytes.subarray(at + removed)])
}

function overwritten(bytes, at, added) {
  return spliced(bytes, at, added.length, added).subarray(0, bytes.length)
}

function inEitherOrder(random, array) {
  const bytes = new Uint8Array(array.buffer)
  return random.oneIn(4) ? bytes.reverse() : bytes
}

const KEEPING_LENGTH = [
  (random, bytes, at) => overwritten(bytes, at, [bytes[at] ^ (1 << random.below(8))]),
  (random, bytes, at) => overwritten(bytes, at, random.bytes(1, 4)),
  (random, bytes, at) =>
    overwritten(bytes, at, Buffer.alloc(1 + random.below(12), random.pick([0, 0x7f, 0x80, 0xff]))),
  (random, bytes, at) =>
    overwritten(
      bytes,
      at,
      inEitherOrder(random, random.pick([Uint16Array, Uint32Array]).of(random.pick(EDGES))),
    ),
  (random, bytes, at) =>
    overwritten(bytes, at, inEitherOrder(random, Float32Array.of(random.pick(EDGE_FLOATS)))),
]

const CHANGING_LENGTH = [
  (_random, bytes, at) => bytes.subarray(0, at),
  (random, bytes, at) => spliced(bytes, at, 1 + random.below(8), []),
  (random, bytes, at) => spliced(bytes, at, 0, random.bytes(1, 8)),
  (random, bytes, at) => spliced(bytes, at, 0, bytes.subarray(random.below(bytes.length)).subarray(0, 64)),
]

/** A copy with one to three faults. Headers are at the front, so more of them fall there. */
export function mutate(random, intact) {
  let bytes = intact
  for (let left = 1 + random.below(3); left > 0; left--) {
    const at = random.below(random.oneIn(4) ? Math.min(bytes.length, 32) : bytes.length)
    bytes = random.pick(random.oneIn(4) ? CHANGING_LENGTH : KEEPING_LENGTH)(random, bytes, at)
  }
  return new Uint8Array(bytes)
}

/** A varint of any size, which may be longer than it need be. */
export function looseVarint(random, value) {
  const bytes = []
  for (let rest = value; rest > 0 || bytes.length === 0; rest = Math.floor(rest / 128))
    bytes.push(0x80 + (rest % 128))
  if (random.oneIn(8)) bytes.push(...random.list(1, 9, () => 0x80))
  bytes[bytes.length - 1] -= 0x80
  return bytes
}
