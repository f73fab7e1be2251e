import { readFileSync } from 'node:fs';
import { Command, CommanderError, type Option } from 'commander';
import { forPrograms, forStream } from '../lang/language.js';
import { EXIT } from '../model/errors.js';
import * as flags from './flags.js';
import { describeFault, examples, HELP, type Help, languageIn, layout } from './help.js';
import type { CommandName } from './run.js';

// Little is loaded here, so that --help is quick. Each command loads the rest when it runs.

interface Definition {
  name: CommandName;
  operand?: '[files...]' | '<vendor>';
  flags: ((help: Help) => Option[])[];
  examples: string[];
}

const OUTPUT = [flags.reportFlags, flags.outputFlags];
const TARGET = [flags.checkpointFlags, flags.scopeFlags, flags.writeFlags];
const MIGRATION = [flags.sourceFlags, ...TARGET, flags.adoptFlags, flags.createFlags];

const EXAMPLES = [
  'init members.csv --to tencent',
  'doctor --to tencent',
  'import members.csv --to tencent --dry-run --report report',
  'import members.csv --to tencent --sandbox',
  'sync members.csv --to tencent --prune --keep-going --quiet',
];

const COMMANDS: Definition[] = [
  {
    name: 'init',
    operand: '[files...]',
    flags: [flags.initFlags, flags.sourceFlags, flags.outputFlags],
    examples: ['init groups.csv members.csv --to tencent', 'init dump.json --to netease --table group_member --force'],
  },
  {
    name: 'doctor',
    flags: [flags.checkpointFlags, flags.doctorFlags, flags.outputFlags],
    examples: ['doctor --to tencent', 'doctor --to tencent --probe probe_a,probe_b,probe_c --save'],
  },
  {
    name: 'import',
    operand: '[files...]',
    flags: [...MIGRATION, ...OUTPUT],
    examples: [
      'import members.csv --to tencent --dry-run',
      'import groups.xlsx --to netease --fix text,owners --report report',
      "import dump.csv --to tencent --map user_id=uid --role-map 1=owner --role-map '*=member'",
      'import legacy.sql --to tencent --with friends,blocks --friendship mutual',
      'import --from mysql --table users --table groups --table members --to tencent',
      'import --from netease --users accounts.txt --to tencent',
    ],
  },
  {
    name: 'sync',
    operand: '[files...]',
    flags: [...MIGRATION, flags.keepGoingFlags, flags.pruneFlags, flags.forceFlags, ...OUTPUT],
    examples: [
      'sync members.csv --to tencent --prune --dry-run',
      'sync --config /srv/migration/im-migrate.json --quiet',
    ],
  },
  {
    name: 'verify',
    flags: [flags.verifyFlags, ...TARGET, flags.createFlags, ...OUTPUT],
    examples: ['verify --to tencent', 'verify --to tencent --repair', 'verify --to tencent --accept --dry-run'],
  },
  {
    name: 'export',
    operand: '[files...]',
    flags: [flags.exportFlags, flags.sourceFlags, flags.scopeFlags, ...OUTPUT],
    examples: ['export dump.json --format csv --out members.csv', 'export --from tencent --out backup.jsonl'],
  },
  {
    name: 'status',
    flags: [flags.checkpointFlags, flags.statusFlags, flags.outputFlags],
    examples: ['status', 'status --to netease --json'],
  },
  {
    name: 'rollback',
    flags: [flags.rollbackFlags, ...TARGET, flags.forceFlags, ...OUTPUT],
    examples: ['rollback --to tencent', 'rollback --to tencent --groups pilot.txt --yes'],
  },
  {
    name: 'sandbox',
    operand: '<vendor>',
    flags: [flags.sandboxFlags],
    examples: ['sandbox tencent --port 8080', 'sandbox netease --set latencyMs=50 --set faultRate=0.05'],
  },
];

function define(program: Command, help: Help, definition: Definition): void {
  const { name, operand } = definition;
  const command = program.command(name).description(help.commands[name]);
  if (operand) command.argument(operand);
  for (const option of definition.flags.flatMap((make) => make(help))) command.addOption(option);
  if (name !== 'sandbox') for (const option of flags.ignoredFlags(help, command.options)) command.addOption(option);
  command.addHelpText('after', examples(help, definition.examples)).action(async () => {
    const operands = operand && { [name === 'sandbox' ? 'vendor' : 'files']: command.processedArgs[0] };
    await (await import('./run.js')).run(name, { ...command.optsWithGlobals(), ...operands });
  });
}

function buildProgram(help: Help): Command {
  const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8')) as {
    version: string;
  };
  const program = new Command('im-migrate')
    .description(help.about)
    .version(version, '-V, --version', help.flags.version)
    .option('--lang <language>', help.flags.lang)
    .helpOption('-h, --help', help.flags.help)
    .helpCommand('help [command]', help.flags.help)
    .exitOverride()
    .configureHelp(layout(help))
    .configureOutput({ outputError() {} })
    .addHelpText('after', `${examples(help, EXAMPLES)}\n\n${help.afterword}`);
  for (const definition of COMMANDS) define(program, help, definition);
  return program;
}

export async function main(argv: string[]): Promise<void> {
  // A closed pipe or terminal must not end a migration halfway.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  const asked = languageIn(argv);
  try {
    await buildProgram(HELP[forStream(asked, process.stdout)]).parseAsync(argv);
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.refused;
    if (error.exitCode === 0) return;
    const { print, printJsonFailure } = await import('./print.js');
    const help = HELP[forStream(asked, process.stderr)];
    if (error.code !== 'commander.help')
      print(process.stderr, [...describeFault(help, error).split('\n'), help.afterFault]);
    if (argv.includes('--json'))
      printJsonFailure({ message: describeFault(HELP[forPrograms(asked)], error), exitCode: EXIT.refused });
  }
}
