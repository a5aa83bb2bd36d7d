import type { MeshNode } from '@idlelight/protocol/mesh'
import type { Connection } from '@libp2p/interface'

/**
 * Keeps a paused volunteer connected to the coordinator alone. Closing a link leaves its connection open, and
 * a browser keeps its machine awake for as long as it has a WebRTC connection.
 */
export class Seclusion {
  readonly #node: MeshNode
  readonly #coordinator: Connection
  #secluded = false

  constructor(node: MeshNode, coordinator: Connection) {
    this.#node = node
    this.#coordinator = coordinator
    // A dial that was under way at the pause may still succeed.
    node.addEventListener('connection:open', () => this.#enforce())
  }

  set(secluded: boolean): void {
    this.#secluded = secluded
    this.#enforce()
  }

  #enforce(): void {
    if (!this.#secluded) return
    for (const connection of this.#node.getConnections()) {
      if (!connection.remotePeer.equals(this.#coordinator.remotePeer))
        connection.abort(new Error('It is paused'))
    }
  }
}
