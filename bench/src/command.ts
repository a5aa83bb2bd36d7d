import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'

/** The fields of `--report` that the benchmarks read. */
export interface Report {
  paths: number
  forwards: number
  packetBytes: number
  seconds: { render: number }
}

/** Runs `idlelight render`, with its real coordinator and daemons, and writes `idlelight.exr` in `folder`. */
export function renderReport(folder: string, scene: string, options: string): Report {
  const report = join(folder, 'report.json')
  const command = [join(import.meta.dirname, '../../cli/src/main.ts'), 'render', scene]
  const args = [...command, '-o', join(folder, 'idlelight.exr'), '--report', report, ...options.split(' ')]
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' })
  if (status !== 0) throw new Error(`idlelight render failed:\n${stderr}`)
  return JSON.parse(readFileSync(report, 'utf8')) as Report
}
