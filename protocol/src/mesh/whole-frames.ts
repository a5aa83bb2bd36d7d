import type { ConnectionEncrypter, MessageStream } from '@libp2p/interface'

/**
 * Noise hands a socket each frame's length and its body as two pieces, and the transports write piece by
 * piece: two system calls and two TCP segments, one of them for two bytes. This joins them.
 */
export function withWholeFrames(encrypter: ConnectionEncrypter): ConnectionEncrypter {
  const secureInbound = encrypter.secureInbound.bind(encrypter)
  const secureOutbound = encrypter.secureOutbound.bind(encrypter)
  encrypter.secureInbound = (socket, options) => secureInbound(joining(socket), options)
  encrypter.secureOutbound = (socket, options) => secureOutbound(joining(socket), options)
  return encrypter
}

function joining(socket: MessageStream): MessageStream {
  const send = socket.send.bind(socket)
  socket.send = (pieces) => send(pieces.subarray())
  return socket
}
