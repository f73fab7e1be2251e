import { readFileSync } from 'node:fs';
import { Command, CommanderError, Option } from 'commander';
import { EXIT } from '../model/errors.js';
import * as flags from './flags.js';
import type { CommandName } from './run.js';

// Only commander is loaded here, so that --help is quick. Each command loads the rest when it runs.

const AFTERWORD = `
Examples:
  im-migrate init members.csv --to tencent
  im-migrate doctor --to tencent
  im-migrate import members.csv --to tencent --dry-run --report report
  im-migrate import members.csv --to tencent --sandbox
  im-migrate sync members.csv --to tencent --prune --quiet

Credentials come from the environment or a .env file:
  Tencent  TENCENT_IM_SDKAPPID, TENCENT_IM_SECRET_KEY, TENCENT_IM_REGION
  iFlytek  IFLYTEK_APP_ID, IFLYTEK_API_KEY
  NetEase  NETEASE_APP_KEY, NETEASE_APP_SECRET, NETEASE_REGION

Exit codes:
  0  done and verified             3   something was skipped, failed or differs
  1  stopped; run again to resume  4   a brake refused
  2  usage or input refused        75  try later: locked, or the quota is spent
  130, 143  interrupted, progress saved`;

type Flags = Record<string, unknown>;

function define(
  program: Command,
  usage: string,
  description: string,
  options: Option[][],
  examples: string[],
): Command {
  const command = program.command(usage).description(description);
  for (const option of options.flat()) command.addOption(option);
  if (command.name() !== 'sandbox') for (const option of flags.idleFlags(command.options)) command.addOption(option);
  return command.addHelpText(
    'after',
    `\nExamples:\n${examples.map((example) => `  im-migrate ${example}`).join('\n')}`,
  );
}

function buildProgram(): Command {
  const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8')) as {
    version: string;
  };
  const program = new Command('im-migrate')
    .description('Move users, groups and members into Tencent Cloud Chat, iFlytek IM or NetEase Yunxin.')
    .version(version)
    .exitOverride()
    .showHelpAfterError('Add --help for the flags and examples.')
    .addHelpText('after', AFTERWORD);
  const output = (): Option[] => [...flags.reportFlags(), ...flags.outputFlags()];
  const target = (): Option[] => [...flags.checkpointFlags(), ...flags.scopeFlags(), ...flags.writeFlags()];
  const run = async (name: string, given: Flags): Promise<void> =>
    (await import('./run.js')).run(name as CommandName, given);
  const withFiles = (files: string[], given: Flags, command: Command): Promise<void> =>
    run(command.name(), { ...given, files });
  const plain = (given: Flags, command: Command): Promise<void> => run(command.name(), given);

  define(
    program,
    'init [files...]',
    'look at the inputs, ask what is unclear, and write a strict config',
    [flags.initFlags(), flags.sourceFlags(), flags.outputFlags()],
    ['init groups.csv members.csv --to tencent', 'init dump.json --to netease --table group_member --force'],
  ).action(withFiles);
  define(
    program,
    'doctor',
    'check the credentials, the connection and this machine; writes only with --probe',
    [flags.checkpointFlags(), flags.doctorFlags(), flags.outputFlags()],
    ['doctor --to tencent', 'doctor --to tencent --probe test1,test2,test3 --save'],
  ).action(plain);
  define(
    program,
    'import [files...]',
    'add what is missing, and verify it; resumes by itself',
    [flags.sourceFlags(), target(), flags.adoptFlags(), output()],
    [
      'import members.csv --to tencent --dry-run',
      'import groups.xlsx --to netease --fix text,owners --report report',
      "import dump.csv --to tencent --map user_id=uid --role-map 1=owner --role-map '*=member'",
      'import --from mysql --table users --table groups --table members --to tencent',
      'import --from netease --users accounts.txt --to tencent',
    ],
  ).action(withFiles);
  define(
    program,
    'sync [files...]',
    'also apply changes; made for cron',
    [flags.sourceFlags(), target(), flags.adoptFlags(), flags.pruneFlags(), flags.forceFlags(), output()],
    ['sync members.csv --to tencent --prune --dry-run', 'sync --config /srv/migration/im-migrate.json --quiet'],
  ).action(withFiles);
  define(
    program,
    'verify',
    'compare the target with the checkpoint',
    [
      [
        new Option('--repair', 'restore what is missing or different'),
        new Option('--accept', "take the target's differences as intended"),
      ],
      target(),
      flags.createFlags(),
      output(),
    ],
    ['verify --to tencent', 'verify --to tencent --repair', 'verify --to tencent --accept --dry-run'],
  ).action(plain);
  const exportFlags = [
    new Option('--format <format>', 'jsonl or csv (default: by --out, else jsonl)'),
    new Option('--out <file>', 'default: standard output'),
    new Option('--state <file>', 'with --sandbox: the checkpoint whose sandbox to read'),
  ];
  define(
    program,
    'export [files...]',
    'write the source as JSON Lines or CSV',
    [exportFlags, flags.sourceFlags(), flags.scopeFlags(), output()],
    ['export dump.json --format csv --out members.csv', 'export --from tencent --out backup.jsonl'],
  ).action(withFiles);
  define(
    program,
    'status',
    'show progress, recent runs, failures and what stands; works offline',
    [flags.checkpointFlags(), [new Option('--sandbox', "show a rehearsal's checkpoint")], flags.outputFlags()],
    ['status', 'status --to netease --json'],
  ).action(plain);
  define(
    program,
    'rollback',
    'dissolve the groups that were made; previews without --yes',
    [[new Option('--yes', 'do it; this cannot be undone')], target(), flags.forceFlags(), output()],
    ['rollback --to tencent', 'rollback --to tencent --groups pilot.txt --yes'],
  ).action(plain);
  define(
    program,
    'sandbox <vendor>',
    'serve a stand-in on loopback',
    [flags.sandboxFlags()],
    ['sandbox tencent --port 8080', 'sandbox netease --set latencyMs=50 --set faultRate=0.05'],
  ).action((vendor: string, given: Flags) => run('sandbox', { ...given, vendor }));
  return program;
}

export async function main(argv: string[]): Promise<void> {
  // A closed pipe or terminal must not end a migration halfway.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  try {
    await buildProgram().parseAsync(argv);
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.refused;
    if (error.exitCode !== 0 && argv.includes('--json'))
      (await import('./print.js')).printJsonFailure(error.message, EXIT.refused);
  }
}
