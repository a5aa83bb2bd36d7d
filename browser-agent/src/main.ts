import { Agent, type PauseReason } from '@idlelight/node/agent'
import { parseInvite } from '@idlelight/protocol'
import { asError } from '@idlelight/protocol/mesh'
import { pauseOnBattery } from './battery-pause.ts'
import { Remembered } from './remembered.ts'
import { onPauseButton, showStatus, showStop, showVolunteer } from './status-page.ts'
import { createTabPlatform } from './tab-platform.ts'
import { reloadIfOutdated } from './version-reload.ts'

const REFRESH_MS = 500

async function volunteer(): Promise<void> {
  const invite = parseInvite(location.href)
  if (!invite) throw new Error('To lend this machine, open the whole invite link that you were sent.')
  const platform = await createTabPlatform()
  const agent = new Agent(platform, invite)
  let stopped = false
  let timer: ReturnType<typeof setTimeout> | undefined
  const refresh = (): void => {
    clearTimeout(timer)
    // Unplugging must not wipe out the reason why it stopped.
    if (stopped) return
    const { status } = agent
    showStatus(status)
    if (status.state !== 'paused') timer = setTimeout(refresh, REFRESH_MS)
  }
  const setPaused = (reason: PauseReason, holds: boolean): void => {
    agent.setPaused(reason, holds)
    refresh()
  }

  showVolunteer(platform)
  // A tab that reloads itself must not undo its owner's pause.
  const pressed = new Remembered('sessionStorage', 'paused')
  setPaused('button', pressed.get())
  onPauseButton(() => {
    const paused = !agent.status.pausedFor.includes('button')
    pressed.set(paused)
    setPaused('button', paused)
  })
  await pauseOnBattery((paused) => setPaused('battery', paused))
  await agent.run(new AbortController().signal, refresh).finally(() => (stopped = true))
}

// A link that differs only in its secret does not load the page again by itself.
addEventListener('hashchange', () => location.reload())
volunteer().catch((error: unknown) => {
  if (!reloadIfOutdated(error)) showStop(asError(error).message)
})
