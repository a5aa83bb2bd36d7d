import { test } from 'uvu'
import * as assert from 'uvu/assert'
import { formatInvite, parseInvite } from '../src/invite.ts'
import { coordinatorAddress, dialAddresses, dialsFirst, linkKindOf } from '../src/mesh/addresses.ts'

const peerId = '12D3KooWD3eckifWpRn9wQpMG9R9hX3sD158z7EqHWmweQAJU5SA'
const daemon = (member, host = '192.0.2.1') => ({ member, peerId, host, ports: { tcp: 1, webSocket: 2 } })
const tab = (member) => ({ ...daemon(member), ports: null })
const addressOf = (url) => coordinatorAddress(parseInvite(formatInvite(url, 'secret')))

test('an invite leads to its coordinator, by name or by either kind of address', () => {
  assert.is(addressOf('http://192.0.2.9:7357').toString(), '/ip4/192.0.2.9/tcp/7357/ws')
  assert.is(addressOf('http://[::1]').toString(), '/ip6/::1/tcp/80/ws')
  assert.is(addressOf('https://render.test').toString(), '/dns/render.test/tcp/443/tls/ws')
  assert.is(parseInvite('http://render.test/join'), undefined)
})

test('of any two volunteers exactly one dials, the direct way first and the relay last', () => {
  const circuit = addressOf('http://192.0.2.9').encapsulate(`/p2p/${peerId}/p2p-circuit`)
  const pairs = [
    [daemon(1), daemon(2), ['tcp', 'relay']],
    [tab(2), daemon(1), ['websocket', 'relay']],
    [tab(1), tab(2), ['webrtc', 'relay']],
    [daemon(1), daemon(2, '127.0.0.1'), ['relay']],
  ]
  for (const [dialler, other, kinds] of pairs) {
    assert.equal([dialsFirst(dialler, other), dialsFirst(other, dialler)], [true, false])
    assert.equal(dialAddresses(dialler, other, circuit).map(linkKindOf), kinds)
  }
})

test.run()
