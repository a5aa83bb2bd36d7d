/** Every command and flag. Each command's code is loaded only when it runs, to keep start-up short. */
import {
  CODECS,
  type Invite,
  MAX_CELLS,
  MAX_DEPTH,
  MAX_SAMPLES,
  MAX_THREADS,
  ROUTINGS,
} from '@idlelight/protocol'
import { Command, Option } from 'commander'
import manifest from '../package.json' with { type: 'json' }
import { byteSize, imageSize, invite, nonEmpty, origin, wholeNumber } from './argument-types.ts'
import type { FetchFlags, ListFlags, SubmitFlags } from './commands/client.ts'
import type { CoordinatorFlags } from './commands/coordinator.ts'
import type { NodeFlags } from './commands/node.ts'
import type { RenderFlags } from './commands/render.ts'

const DEFAULT_PORT = 7357
const MAX_LOCAL_NODES = 256

const flags = {
  output: () => new Option('-o, --output <file>', 'the picture: .exr (linear) or .png (sRGB)'),
  report: () => new Option('--report <file>', 'write the counts and times as JSON'),
  spp: () => new Option('--spp <n>', 'samples a pixel').argParser(wholeNumber(1, MAX_SAMPLES)),
  size: () => new Option('--size <WxH>', 'image size in pixels').argParser(imageSize),
  threads: (fallback: string) =>
    new Option('--threads <n>', `tracing threads of a daemon (default: ${fallback})`).argParser(
      wholeNumber(1, MAX_THREADS),
    ),
  memory: () =>
    new Option(
      '--memory <size>',
      "memory that a daemon may use, such as 256MB (default: half of the machine's)",
    ).argParser(byteSize),
  json: () => new Option('--json', 'print JSON'),
}

function withRenderOptions(command: Command): Command {
  return command
    .argument('<scene>', 'a pbrt-v3 file; its own settings hold where no option is given')
    .addOption(flags.spp())
    .addOption(flags.size())
    .option('--seed <n>', 'random seed', wholeNumber(0, 2 ** 32 - 1))
    .option(
      '--max-depth <n>',
      'bounces, as pbrt counts them: 1 is direct light only',
      wholeNumber(0, MAX_DEPTH),
    )
    .option(
      '--cells <n>',
      'cut the scene into this many cells (default: the fewest that fit)',
      wholeNumber(1, MAX_CELLS),
    )
    .addOption(new Option('--codec <name>', 'how rays are packed (default: lattice)').choices(CODECS))
    .addOption(
      new Option('--routing <name>', 'how rays find their cell (default: proxies)').choices(ROUTINGS),
    )
    .addOption(flags.report())
}

function withRemote(command: Command): Command {
  return command
    .addOption(
      new Option('--to <url>', "the coordinator's URL")
        .env('IDLELIGHT_URL')
        .argParser(origin)
        .makeOptionMandatory(),
    )
    .addOption(
      new Option('--token <token>', "the coordinator's token").env('IDLELIGHT_TOKEN').makeOptionMandatory(),
    )
}

function addLocalCommands(program: Command, signal: AbortSignal): void {
  const load = (): Promise<typeof import('./commands/render.ts')> => import('./commands/render.ts')
  program
    .command('demo')
    .description('render the bundled scene on two local daemons, and let a tab join in')
    .addOption(flags.output().default('idlelight.png'))
    .addOption(flags.spp())
    .addOption(flags.size())
    .action(async (options: RenderFlags) => (await load()).demo(options, signal))

  withRenderOptions(program.command('render').addOption(flags.output().makeOptionMandatory()))
    .description('render a scene on a mesh of daemons on this machine')
    .option('--nodes <n>', 'daemons to start', wholeNumber(1, MAX_LOCAL_NODES), 1)
    .addOption(flags.threads('the cores, shared out'))
    .addOption(flags.memory())
    .action(async (scene: string, options: RenderFlags) => (await load()).render(scene, options, signal))
}

function addServiceCommands(program: Command, signal: AbortSignal): void {
  program
    .command('coordinator')
    .description('take jobs and share them among volunteers')
    .option(
      '--data <dir>',
      'where jobs, cells and secrets are kept (default: ~/.idlelight/coordinator)',
      nonEmpty,
    )
    .option('--host <host>', 'address to listen on; 0.0.0.0 lets other machines in', nonEmpty, '127.0.0.1')
    .option(
      '--port <port>',
      'port for the page, the API and the mesh; 0 takes a free one',
      wholeNumber(0, 65535),
      DEFAULT_PORT,
    )
    .addOption(flags.json())
    .action(async (options: CoordinatorFlags) =>
      (await import('./commands/coordinator.ts')).coordinator(options, signal),
    )

  program
    .command('node')
    .description('volunteer this machine as a daemon')
    .argument('<invite>', 'the invite URL that the coordinator printed', invite)
    .option(
      '--data <dir>',
      'where its key and its cell cache are kept (default: ~/.idlelight/node)',
      nonEmpty,
    )
    .addOption(flags.threads('one a core'))
    .addOption(flags.memory())
    .option('--name <name>', 'its name in lists and reports (default: the host name)', nonEmpty)
    .option('--always', 'work even when the machine is in use (for now, a daemon always does)')
    .action(async (url: Invite, options: NodeFlags) =>
      (await import('./commands/node.ts')).node(url, options, signal),
    )
}

function addClientCommands(program: Command, signal: AbortSignal): void {
  const load = (): Promise<typeof import('./commands/client.ts')> => import('./commands/client.ts')
  const query = (name: string): Command => withRemote(program.command(name)).addOption(flags.json())

  withRenderOptions(withRemote(program.command('submit')).addOption(flags.output()))
    .description("send a scene to a coordinator and print the job's id; with -o, wait and save the picture")
    .action(async (scene: string, options: SubmitFlags) => (await load()).submit(scene, options, signal))
  query('jobs')
    .description("list a coordinator's jobs")
    .action(async (options: ListFlags) => (await load()).jobs(options, signal))
  query('nodes')
    .description("list a coordinator's volunteers")
    .action(async (options: ListFlags) => (await load()).nodes(options, signal))
  query('fetch <job>')
    .description("save a job's picture, waiting for it if need be")
    .addOption(flags.output().makeOptionMandatory())
    .addOption(flags.report())
    .action(async (job: string, options: FetchFlags) => (await load()).fetchJob(job, options, signal))
  query('cancel <job>')
    .description('stop a job for good')
    .action(async (job: string, options: ListFlags) => (await load()).cancel(job, options, signal))
}

export function createProgram(signal: AbortSignal): Command {
  const program = new Command('idlelight')
    .description('A peer-to-peer render network for idle office and lab machines')
    .version(manifest.version)
    .exitOverride()
  addLocalCommands(program, signal)
  addServiceCommands(program, signal)
  addClientCommands(program, signal)
  return program
}
