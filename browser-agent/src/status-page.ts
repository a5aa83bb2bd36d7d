import type { AgentStatus, PauseReason, Platform } from '@idlelight/node/agent'
import type { LinkKind } from '@idlelight/protocol/mesh'

const WORDING: Record<AgentStatus['state'], [heading: string, detail: (job: string) => string]> = {
  connecting: ['Connecting', () => 'Looking for the coordinator. This tab keeps trying by itself.'],
  idle: [
    'Ready',
    () => 'There is nothing to render just now. Leave this tab open, and it joins the next job.',
  ],
  loading: ['Loading', (job) => `Fetching this machine's part of ${job}.`],
  working: ['Rendering', (job) => `This machine is tracing light for ${job}. Thank you.`],
  paused: ['Paused', () => 'You paused this tab. Its share of the work has been handed back.'],
}

/** Why it is paused, when not by its button. The first that holds is shown. */
const PAUSE_WORDING: [PauseReason, string][] = [
  ['battery', 'This machine is on battery, so nothing is rendered here until it is plugged in.'],
]

const LINK_NAMES: Record<LinkKind, string> = {
  tcp: 'TCP',
  websocket: 'WebSocket',
  webrtc: 'WebRTC',
  relay: 'relay',
}

const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 })

/** Always as text: a job's name comes from someone else. */
function show(id: string, text: string): void {
  const element = document.getElementById(id)!
  if (element.textContent !== text) element.textContent = text
}

function showState(state: string, heading: string, detail: string): void {
  document.body.dataset.state = state
  const title = `${heading} · Idlelight`
  if (document.title !== title) document.title = title
  show('heading', heading)
  show('detail', detail)
}

export function showVolunteer({ name, threads }: Platform): void {
  show('name', name)
  show('threads', `${threads}`)
}

export function showStatus({ state, pausedFor, job, links, rays }: AgentStatus): void {
  const [heading, detail] = WORDING[state]
  const byButton = pausedFor.includes('button')
  const why = byButton ? undefined : PAUSE_WORDING.find(([reason]) => pausedFor.includes(reason))?.[1]
  showState(state, heading, why ?? detail(job?.name ?? ''))
  show('pause', byButton ? 'Resume' : 'Pause')
  show('rays', compact.format(rays))
  show('cells', job ? `${job.heldCells} of ${job.cells}` : 'None')
  const kinds = [...new Set(links)].map((kind) => LINK_NAMES[kind]).join(', ')
  show('links', links.length > 0 ? `${links.length} by ${kinds}` : 'None')
}

export function showStop(reason: string): void {
  showState('stopped', 'Not working', reason)
}

export function onPauseButton(listener: () => void): void {
  document.getElementById('pause')!.addEventListener('click', listener)
}

export function offerBatteryChoice(checked: boolean, onChange: (checked: boolean) => void): void {
  const box = document.querySelector<HTMLInputElement>('#on-battery')!
  box.checked = checked
  box.addEventListener('change', () => onChange(box.checked))
  document.getElementById('battery-choice')!.hidden = false
}

export function showBatteryUnknown(): void {
  const who = isSecureContext ? 'This browser does not say' : 'On a plain-HTTP address, browsers do not say'
  show('battery-note', `${who} when the machine is on battery. Press Pause when you unplug it.`)
}
