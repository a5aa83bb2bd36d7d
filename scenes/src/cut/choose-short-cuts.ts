// Divides the budget between the shell, its images and the proxies, by measuring the traffic of several divisions.
import * as layout from '@idlelight/tracer/layout'
import { loadKernel } from '@idlelight/tracer/node'
import type { Image, Light } from '../model.ts'
import type { CellSource } from './cell-writer.ts'
import type { Partition } from './partition.ts'
import { Pilot } from './pilot.ts'
import { buildProxies, bytesOfProxies, fitProxies, type ProxyLevels } from './proxies.ts'
import { bytesOfImages, chooseShellImages, listShells, type Shell } from './shell.ts'
import { type ShortCuts, writeShortCuts } from './short-cuts.ts'

/** Of the budget. A shell is no use without proxies beside it. */
const MAX_SHELL_SHARE = 0.8
/** A proxy takes at most this many even shares of the budget, which bounds the memory for all the candidates. */
const MAX_PROXY_SHARES = 2
/** Of the bytes that the finest proxies take. Half the resolution takes about a quarter. */
const PROXY_SIZES = [1, 1 / 4, 1 / 16]
/** A smaller shell may forward this many times the least, as it is quicker to trace and to download. */
const TOLERANCE = 1.05
/** And this share of all rays more, which is too few to be worth a larger shell however low the least is. */
const SLIGHT_SHARE = 0.001

export async function chooseShortCuts(
  source: CellSource,
  lights: Light[],
  regions: Partition,
  budgetBytes: number,
): Promise<ShortCuts> {
  const { owners } = source
  const shells = listShells(owners, MAX_SHELL_SHARE * budgetBytes)
  const proxySource = { owners, shells: shells.map((shell) => shell.ids), margin: regions.overlap }
  const mostProxyBytes = (MAX_PROXY_SHARES * budgetBytes) / regions.cells.length
  const levels = regions.cells.map((cell) => buildProxies(proxySource, cell, mostProxyBytes))

  const kernel = await loadKernel()
  let pilot: Pilot | undefined
  const trials: { shortCuts: ShortCuts; traffic: number }[] = []
  for (const [index, shell] of shells.entries()) {
    const cells = levels.map((cell) => cell[index])
    for (const { shortCuts, bytes } of divisionsWith(source, shell, cells, budgetBytes)) {
      // With no shell, nothing competes with the proxies.
      if (shell.ids.length === 0) return shortCuts
      pilot ??= new Pilot(kernel, owners, lights, regions)
      trials.push({ shortCuts, traffic: pilot.forwardedShare(bytes) })
    }
  }
  const least = Math.min(...trials.map((trial) => trial.traffic))
  const best = trials.find((trial) => trial.traffic <= TOLERANCE * least + SLIGHT_SHARE)
  // Where nothing fits, the least that still routes rays.
  return (
    best?.shortCuts ?? {
      shell: shells[0],
      images: [],
      proxies: fitProxies(
        levels.map((cell) => cell[0]),
        0,
      ),
    }
  )
}

/** Short cuts, and a blob that holds them alone. */
interface Division {
  shortCuts: ShortCuts
  bytes: Uint8Array
}

/** Those that fit, from the finest proxies down. Coarser ones can only gain by making room for other images. */
function* divisionsWith(
  source: CellSource,
  shell: Shell,
  cells: ProxyLevels[],
  budgetBytes: number,
): Generator<Division> {
  const roomBytes = budgetBytes - shell.byteLength
  const finestBytes = bytesOfProxies(fitProxies(cells, roomBytes))
  let tried: Image[] | undefined
  for (const size of PROXY_SIZES) {
    const proxies = fitProxies(cells, size * finestBytes)
    const imageBytes = roomBytes - bytesOfProxies(proxies)
    const images = chooseShellImages(shell, imageBytes)
    if (tried && images.every((image) => tried?.includes(image))) continue
    let division = divisionOf(source, { shell, images, proxies })
    // The shell's size was only an estimate.
    const excess = division.bytes.length - budgetBytes
    if (excess > 0 && images.length > 0) {
      const fewer = chooseShellImages(shell, bytesOfImages(images) - excess)
      division = divisionOf(source, { shell, images: fewer, proxies })
    }
    if (division.bytes.length > budgetBytes) continue
    tried = division.shortCuts.images
    yield division
  }
}

function divisionOf(source: CellSource, shortCuts: ShortCuts): Division {
  const blob = new layout.BlobWriter()
  return {
    shortCuts,
    bytes: blob.finish(blob.record(layout.Common, writeShortCuts(blob, source, shortCuts))),
  }
}
