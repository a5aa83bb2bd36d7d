/** Standard output is for results. Progress and warnings go to standard error. */

const BAR_WIDTH = 30
let progressShown = ''

/** Names and messages may come from other people's machines, and must not be able to steer a terminal. */
export function plain(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, '?')
}

export function say(text: string): void {
  endProgress()
  process.stderr.write(`${plain(text)}\n`)
}

export function warn(text: string): void {
  say(`warning: ${text}`)
}

/** A bar that moves on a terminal; in a log, a line for every tenth. */
export function showProgress(fraction: number): void {
  const filled = Math.floor(fraction * BAR_WIDTH)
  const text = process.stderr.isTTY
    ? `\rRendering ${'█'.repeat(filled)}${'░'.repeat(BAR_WIDTH - filled)} ${Math.floor(fraction * 100)}%`
    : `Rendering ${Math.floor(fraction * 10) * 10}%\n`
  if (text !== progressShown) process.stderr.write(text)
  progressShown = text
}

export function endProgress(): void {
  if (progressShown.startsWith('\r')) process.stderr.write('\n')
  progressShown = ''
}

export function printTable(heading: string[], rows: string[][]): void {
  const lines = [heading, ...rows.map((row) => row.map((cell) => plain(cell).replaceAll('\n', ' ')))]
  const widths = heading.map((_, column) => Math.max(...lines.map((line) => line[column].length)))
  for (const line of lines) {
    console.log(
      line
        .map((cell, column) => cell.padEnd(widths[column]))
        .join('  ')
        .trimEnd(),
    )
  }
}
