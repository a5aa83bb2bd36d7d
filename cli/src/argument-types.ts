/** Parsers for commander. Each error is the end of the sentence "argument 'x' is invalid." */
import { GB, type Invite, KB, MAX_SIDE_PIXELS, MB, parseInvite } from '@idlelight/protocol'
import { InvalidArgumentError } from 'commander'

const UNITS: Record<string, number> = { k: KB, m: MB, g: GB, t: 1024 * GB }

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text)
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`)
  }
}

export function imageSize(text: string): { width: number; height: number } {
  const [width, height] = /^(\d+)[x×](\d+)$/i.exec(text)?.slice(1).map(Number) ?? [0, 0]
  if ([width, height].every((side) => side >= 1 && side <= MAX_SIDE_PIXELS)) return { width, height }
  throw new InvalidArgumentError(`Give a size such as 1280x720, of at most ${MAX_SIDE_PIXELS} a side.`)
}

export function byteSize(text: string): number {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?) ?([kmgt])(?:i?b)?$/i.exec(text) ?? []
  const bytes = Math.floor(Number(amount) * UNITS[unit.toLowerCase()])
  if (Number.isSafeInteger(bytes) && bytes > 0) return bytes
  throw new InvalidArgumentError('Give a size such as 256MB or 2GB.')
}

export function invite(text: string): Invite {
  const parsed = parseInvite(text)
  if (parsed) return parsed
  throw new InvalidArgumentError(
    'Give the whole invite URL that the coordinator printed, with the part after "#".',
  )
}

export function origin(text: string): string {
  const url = URL.parse(text)
  if (url?.protocol === 'http:' || url?.protocol === 'https:') return url.origin
  throw new InvalidArgumentError("Give the coordinator's URL, with its http://.")
}

export function nonEmpty(text: string): string {
  if (text.trim() !== '') return text
  throw new InvalidArgumentError('It cannot be empty.')
}
