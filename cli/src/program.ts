/** Every command. Each command's code is loaded only when it runs, to keep start-up short. */
import type { JobAction } from '@idlelight/coordinator'
import { type Invite, MAX_PRIORITY, ROLES } from '@idlelight/protocol'
import { Command, Option } from 'commander'
import manifest from '../package.json' with { type: 'json' }
import { byteSize, duration, invite, nonEmpty, wholeNumber } from './argument-types.ts'
import type { InviteFlags, TokenFlags } from './commands/access.ts'
import type { FetchFlags, ListFlags, SubmitFlags } from './commands/client.ts'
import type { CoordinatorFlags } from './commands/coordinator.ts'
import type { NodeFlags } from './commands/node.ts'
import type { RenderFlags } from './commands/render.ts'
import { flags, withRemote, withRenderOptions } from './options.ts'

const DEFAULT_PORT = 7357
const MAX_LOCAL_NODES = 256

const JOB_ACTIONS = {
  pause: 'set a job aside, with the tiles that it has',
  resume: 'go on with a paused job',
  cancel: 'stop a job',
  retry: 'go on with a failed or cancelled job, from the tiles that it has',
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
    .option('--keep <time>', 'how long a job stays after it has ended, such as 12h (default: 30d)', duration)
    .option('--no-audits', "trust every volunteer's pixels")
    .option('--tls', 'serve HTTPS, with a certificate that is made once and kept in --data')
    .option('--cert <file>', 'serve HTTPS with this PEM certificate and its chain', nonEmpty)
    .option('--key <file>', "the certificate's PEM key", nonEmpty)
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
    .option('--cache <size>', 'the most disk that cached cells may take (default: 10GB)', byteSize)
    .option('--name <name>', 'its name in lists and reports (default: the host name)', nonEmpty)
    .option('--always', 'work even when the machine is in use or on battery, at normal priority')
    .option('--on-battery', 'work on battery too')
    .action(async (url: Invite, options: NodeFlags) =>
      (await import('./commands/node.ts')).node(url, options, signal),
    )
}

function addClientCommands(program: Command, signal: AbortSignal): void {
  const load = (): Promise<typeof import('./commands/client.ts')> => import('./commands/client.ts')
  const query = (name: string): Command => withRemote(program.command(name)).addOption(flags.json())
  const priority = wholeNumber(-MAX_PRIORITY, MAX_PRIORITY)
  const priorities = `from -${MAX_PRIORITY} to ${MAX_PRIORITY}; higher goes first`

  withRenderOptions(withRemote(program.command('submit')).addOption(flags.output()))
    .description("send a scene to a coordinator and print the job's id; with -o, wait and save the picture")
    .option('--priority <n>', `${priorities} (default: 0)`, priority)
    .action(async (scene: string, options: SubmitFlags) => (await load()).submit(scene, options, signal))
  query('jobs')
    .description("list a coordinator's jobs")
    .action(async (options: ListFlags) => (await load()).jobs(options, signal))
  query('nodes')
    .description("list a coordinator's volunteers")
    .action(async (options: ListFlags) => (await load()).nodes(options, signal))
  query('release <volunteer>')
    .description("end a volunteer's quarantine; give its name or its id")
    .action(async (volunteer: string, options: ListFlags) =>
      (await load()).release(volunteer, options, signal),
    )
  query('fetch <job>')
    .description("save a job's picture, waiting for it if need be")
    .addOption(flags.output().makeOptionMandatory())
    .addOption(flags.report())
    .action(async (job: string, options: FetchFlags) => (await load()).fetchJob(job, options, signal))
  for (const action of Object.keys(JOB_ACTIONS) as JobAction[]) {
    query(`${action} <job>`)
      .description(JOB_ACTIONS[action])
      .action(async (job: string, options: ListFlags) => (await load()).act(action, job, options, signal))
  }
  query('priority <job>')
    .description("change a job's priority")
    .argument('<n>', priorities, priority)
    .action(async (job: string, n: number, options: ListFlags) =>
      (await load()).setPriority(job, n, options, signal),
    )
  query('remove <job>')
    .description('delete a job that has ended, and its picture')
    .action(async (job: string, options: ListFlags) => (await load()).remove(job, options, signal))
}

function addAccessCommands(program: Command, signal: AbortSignal): void {
  const load = (): Promise<typeof import('./commands/access.ts')> => import('./commands/access.ts')
  const query = (parent: Command, name: string): Command =>
    withRemote(parent.command(name, { isDefault: name === 'list' })).addOption(flags.json())

  const tokens = program
    .command('tokens')
    .description('list, create or revoke the tokens of studios and admins')
  query(tokens, 'list')
    .description('list the tokens, without their secrets')
    .action(async (options: ListFlags) => (await load()).listTokens(options, signal))
  query(tokens, 'create <name>')
    .description('print a new token; tokens of one name share their jobs')
    .addOption(new Option('--role <role>', 'a studio has only its own jobs').choices(ROLES).default('studio'))
    .action(async (name: string, options: TokenFlags) => (await load()).createToken(name, options, signal))
  query(tokens, 'revoke <id>')
    .description('end a token at once')
    .action(async (id: string, options: ListFlags) => (await load()).revokeToken(id, options, signal))

  const invites = program.command('invites').description("list, create or revoke volunteers' invites")
  query(invites, 'list')
    .description('list the invites, without their secrets')
    .action(async (options: ListFlags) => (await load()).listInvites(options, signal))
  query(invites, 'create <name>')
    .description('print a new invite')
    .option(
      '--expires <time>',
      'let newcomers in for this long, such as 12h (default: until revoked)',
      duration,
    )
    .action(async (name: string, options: InviteFlags) => (await load()).createInvite(name, options, signal))
  query(invites, 'revoke <id>')
    .description('end an invite, and disconnect those who joined by it')
    .action(async (id: string, options: ListFlags) => (await load()).revokeInvite(id, options, signal))
}

export function createProgram(signal: AbortSignal): Command {
  const program = new Command('idlelight')
    .description('A peer-to-peer render network for idle office and lab machines')
    .version(manifest.version)
    .exitOverride()
  addLocalCommands(program, signal)
  addServiceCommands(program, signal)
  addClientCommands(program, signal)
  addAccessCommands(program, signal)
  return program
}
