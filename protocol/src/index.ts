// Workers load this, so it stays light. libp2p and the messages are in ./mesh, Node's storage in ./disk.
export * from './footprint.ts'
export * from './format.ts'
export * from './hash.ts'
export * from './invite.ts'
export * from './limits.ts'
export * from './sizes.ts'
export * from './tile-sums.ts'
export * from './work.ts'
