import type { JobSummary } from '@idlelight/coordinator'
import { FirstLook } from '../first-look.ts'
import { LocalClient } from '../local-client.ts'
import { LocalMesh, type LocalMeshFlags } from '../local-mesh.ts'
import { checkOutputs, checkPasses, type OutputFlags } from '../outputs.ts'
import { saveJob } from '../save-job.ts'
import { gatherScene } from '../gather-scene.ts'
import { type SceneFlags, submitScene } from '../submission.ts'
import { printJson, reveal } from '../terminal.ts'
import { UsageError } from '../usage-error.ts'

export type RenderFlags = SceneFlags & OutputFlags & LocalMeshFlags & { json?: boolean }

export async function render(
  scenePath: string,
  flags: RenderFlags,
  signal: AbortSignal,
  onInvite?: (invite: string) => void,
): Promise<void> {
  const outputs = checkOutputs(flags)
  checkPasses(outputs, flags.passes)
  await using mesh = new LocalMesh(flags)
  // An animation goes on reading for hours, and must do so from the coordinator's copies, which nobody edits.
  const inPlace = !flags.frames
  using scene = await gatherScene(scenePath, { ...flags, inPlace })
  const { entry, files, environment } = scene
  if (inPlace) mesh.expect({ entry, files, options: { ...flags, environment } })
  const coordinator = await mesh.start()
  onInvite?.(coordinator.invite)
  await coordinator.takeFiles(files, inPlace ? 'link' : 'copy')

  const api = new LocalClient(coordinator, signal)
  const id = await submitScene(api, scene, flags)
  const { report } = await saveJob(api, id, outputs, {
    isLocal: true,
    look: new FirstLook(api, outputs.preview),
    watch(job) {
      if (job.state === 'preparing' || job.state === 'waiting') refuseEndlessWait(job, mesh.hasLostDaemon)
    },
  })
  if (flags.json) printJson(report)
}

/** On a local mesh no more volunteers will come, so only the wait for the daemons to join can end. */
function refuseEndlessWait({ cause, reason }: JobSummary, lostDaemon: boolean): void {
  if (cause === 'memory') throw new UsageError(reason)
  if (cause === 'trouble' || cause === 'disk') throw new Error(reason)
  if (lostDaemon) throw new Error('The local daemons have stopped.')
}

export async function demo(flags: SceneFlags & OutputFlags, signal: AbortSignal): Promise<void> {
  const { SAMPLE_SCENE } = await import('@idlelight/scenes')
  await render(SAMPLE_SCENE, { ...flags, nodes: 2, cells: 4, routing: 'portals' }, signal, (invite) =>
    reveal(
      [
        'Two daemons share the four cells of the sample scene. To join in, open this in a browser:',
        '',
        `  ${invite}`,
        '',
      ],
      process.stderr,
    ),
  )
}
