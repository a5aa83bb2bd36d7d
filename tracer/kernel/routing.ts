// Decides what becomes of a ray that has entered a cell which is not here. A cell holds all its geometry,
// the shell's part included, so skipping one is only ever a short cut to the answer that it would give.
import { Cell, Solid } from '../dist/layout'
import { Numbers } from './arrays'
import { LeafTriangle, SOLID_HIT } from './geometry/bvh'
import { hasTouched, runProbes, startProbe } from './proxy'
import { TracedRay } from './traced-ray'
import { larger, smaller } from './vector'
import { common } from './workspace'

/** For a ray that has been tested against its cell's proxy. */
export const enum Step {
  /** To a holder of `ray.cellIndex`. */
  send,
  /** At `ray.hit`, which is on the shell. */
  shade,
  /** It meets nothing in this cell. */
  passOn,
}

const shell = common.shell
export const hasProxies = changetype<usize>(shell) !== 0

export function isInShell(ray: TracedRay): bool {
  return ray.cell === shell
}

export function hasSeenShell(ray: TracedRay): bool {
  return !(ray.shellDistance < 0)
}

export function enterShell(ray: TracedRay): void {
  ray.cell = shell
  ray.distance = ray.end
}

/** For a ray that has been traced through the shell: notes the hit, and puts it back in the cell that is not here. */
export function leaveShell(ray: TracedRay): void {
  ray.shellHit = ray.hit
  // A ray that was sent from beyond the scene ends before it starts, and below 0 means not yet traced.
  ray.shellDistance = larger(ray.distance, 0)
  ray.cell = changetype<Cell>(0)
}

function canShadeHere(hit: usize): bool {
  const surface =
    hit & SOLID_HIT
      ? changetype<Solid>(hit - SOLID_HIT).surface
      : changetype<LeafTriangle>(hit).details.surface
  return !shell.surfaces.at(surface).lacksImages
}

/** For at most `MAX_PROBES` rays that have seen the shell. */
export function probeCells(rays: Numbers<TracedRay>, count: u32): void {
  for (let index: u32 = 0; index < count; index++) {
    const ray = rays.at(index)
    const reach = smaller(ray.exit, ray.shellDistance)
    startProbe(index, common.proxies.at(ray.cellIndex), ray.origin, ray.direction, reach)
  }
  runProbes()
}

/** `index` is the ray's among those that were last probed. */
export function stepAfterProbe(ray: TracedRay, index: u32): Step {
  if (hasTouched(index)) return Step.send
  if (!(ray.shellHit && ray.shellDistance <= ray.exit)) return Step.passOn
  if (!canShadeHere(ray.shellHit)) return Step.send
  ray.cell = shell
  ray.hit = ray.shellHit
  ray.instance = null
  ray.distance = ray.shellDistance
  return Step.shade
}
