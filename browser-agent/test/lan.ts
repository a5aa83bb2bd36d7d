import { execFileSync } from 'node:child_process'
import * as assert from 'uvu/assert'
import { Host } from '../../bench/src/network.ts'
import { isInOwnNetwork } from './own-network.ts'

export const OWN_ADDRESS = '192.0.2.1'
/** Frames for it vanish without an error, as they do when a switch or an access point fails. */
const NOBODY = '02:00:00:00:00:01'

const ip = (words) => execFileSync('ip', words.split(' '))

/** A bridge in this test's own network namespace. @returns a function that plugs a new namespace into it */
export function openLan() {
  assert.ok(isInOwnNetwork(), 'This test needs "unshare" and "ip", to make its networks')
  ip('link add lan up address 02:00:00:00:00:02 type bridge')
  ip(`address add ${OWN_ADDRESS}/24 dev lan`)

  return async (address) => {
    const host = await Host.create()
    const port = `port${host.pid}`
    ip(`link add ${port} up master lan type veth peer name wire netns ${host.pid}`)
    host.run(`ip address add ${address}/24 dev wire; ip link set wire up`)
    return {
      address,
      prefix: host.prefix,
      /** What comes from there still arrives. */
      loseAllSentTo: (other) => host.run(`ip neighbour replace ${other.address} lladdr ${NOBODY} dev wire`),
      unplug: () => ip(`link set ${port} nomaster`),
      plugIn: () => ip(`link set ${port} master lan`),
      [Symbol.dispose]: () => host[Symbol.dispose](),
    }
  }
}
