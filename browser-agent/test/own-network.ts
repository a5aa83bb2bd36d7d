import { spawnSync } from 'node:child_process'

const MARK = 'IDLELIGHT_TEST_OWN_NETWORK'

export function isInOwnNetwork() {
  return Boolean(process.env[MARK])
}

/** Where Linux allows it, runs this test file again in a network namespace that has only loopback. */
export function moveToOwnNetwork() {
  if (isInOwnNetwork()) return
  const flags = process.getuid?.() === 0 ? '-n' : '-rn'
  const within = (...command) => [flags, 'sh', '-c', 'ip link set lo up && exec "$@"', 'sh', ...command]
  if (spawnSync('unshare', within('true')).status !== 0) return
  const { status } = spawnSync('unshare', within(...process.argv), {
    stdio: 'inherit',
    env: { ...process.env, [MARK]: '1' },
  })
  process.exit(status ?? 1)
}
