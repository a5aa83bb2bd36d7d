import { Agent } from '@idlelight/node/agent'
import { parseInvite } from '@idlelight/protocol'
import { asError } from '@idlelight/protocol/mesh'
import { onPauseButton, showStatus, showStop, showVolunteer } from './status-page.ts'
import { createTabPlatform } from './tab-platform.ts'

const REFRESH_MS = 500

async function volunteer(): Promise<void> {
  const invite = parseInvite(location.href)
  if (!invite) throw new Error('To lend this machine, open the whole invite link that you were sent.')
  const platform = await createTabPlatform()
  const agent = new Agent(platform, invite)
  const refresh = (): void => showStatus(agent.status)

  showVolunteer(platform)
  onPauseButton(() => {
    agent.setPaused(agent.status.state !== 'paused')
    refresh()
  })
  const refreshing = setInterval(refresh, REFRESH_MS)
  await agent.run(new AbortController().signal, refresh).finally(() => clearInterval(refreshing))
}

// A link that differs only in its secret does not load the page again by itself.
addEventListener('hashchange', () => location.reload())
volunteer().catch((error: unknown) => showStop(asError(error).message))
