import { Remembered } from './remembered.ts'
import { offerBatteryChoice, showBatteryUnknown } from './status-page.ts'

/** `charging` is true on mains, also when the battery is full or there is none. */
type Battery = EventTarget & { charging: boolean }

/** Asks for a pause while the machine is on battery, unless its owner has chosen otherwise. */
export async function pauseOnBattery(setPaused: (paused: boolean) => void): Promise<void> {
  const browser = navigator as Navigator & { getBattery?(): Promise<Battery> }
  // A browser's policy may forbid what it offers.
  const battery = await browser.getBattery?.().catch(() => undefined)
  if (!battery) return showBatteryUnknown()

  const choice = new Remembered('localStorage', 'on-battery')
  let worksOnBattery = choice.get()
  const decide = (): void => setPaused(!battery.charging && !worksOnBattery)
  offerBatteryChoice(worksOnBattery, (checked) => {
    choice.set((worksOnBattery = checked))
    decide()
  })
  battery.addEventListener('chargingchange', decide)
  decide()
}
