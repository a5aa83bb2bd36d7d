/** The flags that several commands share. */
import { CODECS, MAX_CELLS, MAX_DEPTH, MAX_SAMPLES, MAX_THREADS, ROUTINGS } from '@idlelight/protocol'
import { type Command, Option } from 'commander'
import { byteSize, imageSize, origin, wholeNumber } from './argument-types.ts'

export const flags = {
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

export function withRenderOptions(command: Command): Command {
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

export function withRemote(command: Command): Command {
  return command
    .addOption(
      new Option('--to <url>', "the coordinator's URL")
        .env('IDLELIGHT_URL')
        .argParser(origin)
        .makeOptionMandatory(),
    )
    .addOption(
      new Option('--token <token>', "an admin's or a studio's token")
        .env('IDLELIGHT_TOKEN')
        .makeOptionMandatory(),
    )
}
