import { tcp } from '@libp2p/tcp'
import { createMeshNode, generateKey } from '../src/mesh/index.ts'

/** Two libp2p nodes with a TCP connection between them, on loopback. */
export async function connectedPair() {
  const create = async (listen) => createMeshNode({ key: await generateKey(), transports: [tcp()], listen })
  const [dialler, listener] = await Promise.all([create([]), create(['/ip4/127.0.0.1/tcp/0'])])
  const connection = await dialler.dial(listener.getMultiaddrs())
  return { listener, connection, stop: () => Promise.all([dialler.stop(), listener.stop()]) }
}
