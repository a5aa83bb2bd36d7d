// What a path puts on the wire among 8 daemons, as the operating system counts it.
import { globSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { renderReport } from './command.ts'
import { corpusScene } from './corpus.ts'
import { startFarm } from './farm.ts'
import type { Figure } from './figures.ts'
import { Host } from './network.ts'
import { writeTerrain } from './terrain.ts'

const SAMPLES = 32

type Measure = (scene: string, cut: string, samples: number) => Omit<Figure, 'name'>

/** What the daemons have downloaded. Cells still move during a job, for balance and for audits. */
function cachedBytes(folder: string): number {
  const files = globSync(join(folder, 'data-*/blobs/*')).map((path) => statSync(path))
  return files.reduce((sum, file) => sum + (file.isFile() ? file.size : 0), 0)
}

export async function meterOn(host: Host, folder: string): Promise<Measure> {
  const submit = await startFarm(folder, Array<Host>(8).fill(host))
  return (scene, cut, samples) => {
    // One path brings the cells to their holders, whose caches then spare the measured job most downloads.
    renderReport(folder, scene, `${cut} --size 1x1 --spp 1`, submit)
    const before = { wire: host.loopbackBytes, cached: cachedBytes(folder) }
    const report = renderReport(folder, scene, `${cut} --spp ${samples}`, submit)
    const downloadedBytes = cachedBytes(folder) - before.cached
    const each = (total: number): string => (total / report.paths).toFixed(2)
    return {
      value: (host.loopbackBytes - before.wire - downloadedBytes) / report.paths,
      unit: ' B a path',
      detail: `wireBytes ${each(report.wireBytes)}, packetBytes ${each(report.packetBytes)}, forwards ${each(report.forwards)}, downloads ${each(downloadedBytes)}`,
    }
  }
}

export async function* benchTraffic(folder: string): AsyncGenerator<Figure> {
  using host = await Host.create()
  const measure = await meterOn(host, folder)
  for (const name of ['staircase', 'living-room']) {
    const own = measure(corpusScene(name), '--cells 8', SAMPLES)
    yield { name: `${name}, 8 cells`, ...own, atMost: 24 }
    const cut = '--cells 8 --codec uniquant --routing portals'
    const { value, detail } = measure(corpusScene(name), cut, SAMPLES)
    yield {
      name: '  less than uniquant by portals',
      value: value / own.value,
      unit: '×',
      atLeast: 8,
      detail: `${value.toFixed(2)} B a path; ${detail}`,
    }
  }
  const others: [string, string, number][] = [
    ['glass-of-water', corpusScene('glass-of-water'), 8],
    ['staircase', corpusScene('staircase'), 64],
    ['living-room', corpusScene('living-room'), 64],
    ['terrain', writeTerrain(folder), 8],
  ]
  for (const [name, scene, cells] of others) {
    yield { name: `${name}, ${cells} cells`, ...measure(scene, `--cells ${cells}`, SAMPLES) }
  }
}
