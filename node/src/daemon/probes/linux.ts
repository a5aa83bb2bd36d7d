import { readdir, readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { numberIn, outputOf } from './command.ts'
import type { InputProbe, Probes } from './probes.ts'

export function linuxProbes(signal: AbortSignal, supplies = '/sys/class/power_supply'): Probes {
  const { DBUS_SESSION_BUS_ADDRESS, DISPLAY, WAYLAND_DISPLAY, XDG_SESSION_TYPE } = process.env
  const overDBus = (name: string, service: string, path: string, method: string): InputProbe => ({
    name: `${name} over D-Bus`,
    async idleMs() {
      const args = ['--session', '--print-reply=literal', `--dest=${service}`, path, method]
      return numberIn(await outputOf('dbus-send', args, signal), /^\s*uint(?:32|64) (\d+)\s*$/)
    },
  })
  const mutter = 'org.gnome.Mutter.IdleMonitor'
  const desktops = [
    overDBus('GNOME', mutter, '/org/gnome/Mutter/IdleMonitor/Core', `${mutter}.GetIdletime`),
    // KDE answers in milliseconds, though the interface says seconds. So it is asked by its own name.
    overDBus('KDE', 'org.kde.screensaver', '/ScreenSaver', 'org.freedesktop.ScreenSaver.GetSessionIdleTime'),
  ]
  const x11: InputProbe = {
    name: 'X11',
    idleMs: async () => numberIn(await outputOf('xprintidle', [], signal), /^(\d+)\s*$/),
  }
  const logind: InputProbe = {
    name: "logind's idle hint",
    idleMs: async () => idleMsOfSeat(await outputOf('loginctl', ['show-seat', 'seat0'], signal)),
  }
  // A forwarded display is another machine's, and Xwayland sees only the input of its own windows.
  const hasX11 = DISPLAY?.startsWith(':') && !WAYLAND_DISPLAY && XDG_SESSION_TYPE !== 'wayland'
  return {
    // Without an address, dbus-send would launch a bus of its own.
    input: [...(DBUS_SESSION_BUS_ADDRESS ? desktops : []), ...(hasX11 ? [x11] : []), logind],
    onBattery: () => onBattery(supplies),
  }
}

/** The hint is a yes or no, which the desktop gives after a quiet spell of its own. */
function idleMsOfSeat(output: string): number | undefined {
  // Nobody is logged in at the screen, or the desktop is one that never gives the hint.
  if (!/^ActiveSession=./m.test(output) || !numberIn(output, /^IdleSinceHint=(\d+)$/m)) return undefined
  return /^IdleHint=yes$/m.test(output) ? Infinity : 0
}

async function onBattery(folder: string): Promise<boolean | undefined> {
  const names = await readdir(folder).catch(() => undefined)
  if (!names) return undefined
  let draining = false
  for (const name of names) {
    const read = async (file: string): Promise<string> =>
      (await readFile(join(folder, name, file), 'utf8').catch(() => '')).trim()
    // A wireless mouse has a battery too.
    if ((await read('scope')) === 'Device') continue
    if (['Battery', 'UPS'].includes(await read('type'))) draining ||= (await read('status')) === 'Discharging'
    else if (Number(await read('online')) > 0) return false
  }
  return draining
}
