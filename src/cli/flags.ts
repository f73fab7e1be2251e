import { Option } from 'commander';
import type { Help } from './help.js';

function repeatable(flags: string, description: string): Option {
  return new Option(flags, description).argParser((value: string, earlier: string[] = []) => [...earlier, value]);
}

function group(heading: string, options: Option[]): Option[] {
  return options.map((option) => option.helpGroup(heading));
}

export const sourceFlags = ({ headings, flags }: Help): Option[] =>
  group(headings.source, [
    new Option('--from <source>', flags.from),
    repeatable('--with <friends,blocks,messages>', flags.with),
    new Option('--history-days <n>', flags.historyDays),
    new Option('--friendship <kind>', flags.friendship),
    repeatable('--map <field=column>', flags.map),
    new Option('--columns <a,b,c>', flags.columns),
    repeatable('--role-map <value=role>', flags.roleMap),
    repeatable('--gone <column=a,b>', flags.gone),
    repeatable('--direct <column=a,b>', flags.direct),
    repeatable('--values <column=codes>', flags.values),
    repeatable('--where <column=a,b>', flags.where),
    repeatable('--table <name>', flags.table),
    repeatable('--set <field=value>', flags.set),
    repeatable('--ignore <name>', flags.ignore),
    new Option('--strict', flags.strict),
    new Option('--timezone <zone>', flags.timezone),
    new Option('--encoding <name>', flags.encoding),
    new Option('--escapes <kind>', flags.escapes),
    new Option('--date-order <order>', flags.dateOrder),
    new Option('--base-url <url>', flags.baseUrl),
    new Option('--users <file>', flags.users),
    repeatable('--fix <repairs>', flags.fix),
    new Option('--skip-invalid', flags.skipInvalid),
  ]);

export const scopeFlags = ({ headings, flags }: Help): Option[] =>
  group(headings.run, [
    new Option('--dry-run', flags.dryRun),
    new Option('--sandbox', flags.sandbox),
    new Option('--groups <file>', flags.groups),
    new Option('--rate <n>', flags.rate),
    new Option('--concurrency <n>', flags.concurrency),
    new Option('--allow-http', flags.allowHttp),
  ]);

export const checkpointFlags = ({ headings, flags }: Help): Option[] =>
  group(headings.target, [new Option('--to <target>', flags.to), new Option('--state <file>', flags.state)]);

export const writeFlags = ({ headings, flags }: Help): Option[] =>
  group(headings.run, [new Option('--batch-size <n>', flags.batchSize)]);

export const createFlags = ({ headings, flags }: Help): Option[] =>
  group(headings.target, [new Option('--create-anyway', flags.createAnyway)]);

export const adoptFlags = ({ headings, flags }: Help): Option[] =>
  group(headings.target, [
    new Option('--adopt', flags.adopt),
    new Option('--ids <file>', flags.ids),
    new Option('--reclaim', flags.reclaim),
    new Option('--on-conflict <side>', flags.onConflict),
  ]);

export const pruneFlags = ({ headings, flags }: Help): Option[] =>
  group(headings.removals, [
    new Option('--prune', flags.prune),
    new Option('--prune-groups', flags.pruneGroups),
    new Option('--prune-blocks', flags.pruneBlocks),
    new Option('--grace <duration>', flags.grace),
    new Option('--max-removals <n|n%>', flags.maxRemovals),
    new Option('--max-changes <n|n%>', flags.maxChanges),
  ]);

export const keepGoingFlags = ({ headings, flags }: Help): Option[] =>
  group(headings.run, [new Option('--keep-going', flags.keepGoing)]);

export const forceFlags = ({ headings, flags }: Help): Option[] =>
  group(headings.removals, [new Option('--force', flags.force)]);

export const reportFlags = ({ headings, flags }: Help): Option[] =>
  group(headings.output, [new Option('--report <dir>', flags.report)]);

export const outputFlags = ({ headings, flags }: Help): Option[] =>
  group(headings.output, [
    new Option('--json', flags.json),
    new Option('--quiet', flags.quiet),
    new Option('--verbose', flags.verbose),
    new Option('--lang <language>', flags.lang),
    new Option('--config <file>', flags.config),
  ]);

export const initFlags = ({ flags }: Help): Option[] => [
  new Option('--to <target>', flags.to),
  new Option('--yes', flags.takeProposals),
  new Option('--force', flags.replaceConfig),
];

export const doctorFlags = ({ headings, flags }: Help): Option[] => [
  ...group(headings.probe, [
    repeatable('--probe <a,b,c>', flags.probe),
    new Option('--save', flags.save),
    new Option('--history-days <n>', flags.historyDays),
    new Option('--dry-run', flags.probeDryRun),
  ]),
  ...group(headings.run, [new Option('--sandbox', flags.probeSandbox), new Option('--allow-http', flags.allowHttp)]),
  ...group(headings.source, [new Option('--from <source>', flags.checkSource)]),
];

export const verifyFlags = ({ flags }: Help): Option[] => [
  new Option('--repair', flags.repair),
  new Option('--accept', flags.accept),
];

export const exportFlags = ({ flags }: Help): Option[] => [
  new Option('--format <format>', flags.format),
  new Option('--out <file>', flags.out),
  new Option('--state <file>', flags.sandboxState),
];

export const statusFlags = ({ flags }: Help): Option[] => [new Option('--sandbox', flags.showRehearsal)];

export const rollbackFlags = ({ flags }: Help): Option[] => [
  new Option('--yes', flags.yes),
  new Option('--prune-blocks', flags.liftBlocks),
];

export const sandboxFlags = ({ flags }: Help): Option[] => [
  new Option('--port <n>', flags.port),
  new Option('--store <file>', flags.store),
  repeatable('--set <name=value>', flags.setting),
  new Option('--lang <language>', flags.lang),
];

/** Flags that a command accepts but ignores and hides, so that a script can give every command the same flags. */
export function ignoredFlags(help: Help, taken: readonly Option[]): Option[] {
  const pacing = scopeFlags(help).filter(({ long }) => long === '--rate' || long === '--concurrency');
  return [...sourceFlags(help), ...pacing, ...writeFlags(help), ...keepGoingFlags(help)]
    .filter(({ long }) => !taken.some((option) => option.long === long))
    .map((option) => option.hideHelp());
}
