import { SceneError } from '../scene-error.ts'

export function checkRange(name: string, value: number, least: number, most: number): void {
  if (Number.isInteger(value) && value >= least && value <= most) return
  throw new SceneError(`The ${name} must be a whole number from ${least} to ${most}, not ${value}.`)
}
