import { Option } from 'commander';

function repeatable(flags: string, description: string): Option {
  return new Option(flags, description).argParser((value: string, earlier: string[] = []) => [...earlier, value]);
}

function group(heading: string, options: Option[]): Option[] {
  return options.map((option) => option.helpGroup(heading));
}

export const sourceFlags = (): Option[] =>
  group('Source:', [
    new Option(
      '--from <source>',
      "csv, json, xlsx, mysql, postgres, tencent, iflytek or netease; with no files, a vendor's live API or the database in SOURCE_DATABASE_URL",
    ),
    repeatable('--map <field=column>', 'read a column as a field (repeatable)'),
    new Option('--columns <a,b,c>', 'field names for a table with no header; - skips a column'),
    repeatable(
      '--role-map <value=role>',
      'what a role value means: owner, admin or member (repeatable, or with commas)',
    ),
    repeatable('--gone <column=a,b>', 'rows with these values have left, or are dissolved or deleted (repeatable)'),
    repeatable('--where <column=a,b>', 'read only the rows with these values (repeatable)'),
    repeatable('--table <name>', 'a table, sheet, top-level list or file of a folder to read (repeatable)'),
    repeatable('--set <field=value>', 'give every record this value (repeatable)'),
    repeatable('--ignore <name>', 'a column or table not to read (repeatable)'),
    new Option('--strict', 'refuse any column or table that is neither read nor ignored by name'),
    new Option('--timezone <zone>', 'for times with no zone (default: Asia/Shanghai)'),
    new Option('--encoding <name>', 'such as gb18030 or big5 (default: detected)'),
    new Option('--escapes <kind>', 'mysql or none: whether backslashes in a table are escapes (default: detected)'),
    new Option('--date-order <order>', 'dmy or mdy, for dates such as 03/04/2021'),
    new Option('--users <file>', 'accounts, one a line, from which to read a live iFlytek or NetEase app'),
    repeatable('--fix <repairs>', 'any of text,times,owners,ids, or all'),
    new Option('--skip-invalid', 'leave out records with errors and go on'),
  ]);

export const scopeFlags = (): Option[] =>
  group('Run:', [
    new Option('--dry-run', 'check and plan; write nothing'),
    new Option('--sandbox', 'rehearse against the built-in stand-in, without credentials'),
    new Option('--groups <file>', 'source group ids, one a line: work on these only'),
    new Option('--rate <n>', 'requests a second in total (default: 100 Tencent, 20 iFlytek, 50 NetEase)'),
    new Option('--concurrency <n>', 'requests in flight (default: 64)'),
    new Option('--allow-http', 'accept a plain HTTP endpoint that is not on loopback'),
  ]);

export const checkpointFlags = (): Option[] =>
  group('Target:', [
    new Option('--to <target>', 'tencent, iflytek or netease'),
    new Option('--state <file>', 'the checkpoint (default: .im-migrate/TARGET.db)'),
  ]);

export const writeFlags = (): Option[] => group('Run:', [new Option('--batch-size <n>', 'most members in one call')]);

export const createFlags = (): Option[] =>
  group('Target:', [new Option('--create-anyway', 'make a group even if one with much the same people exists')]);

export const adoptFlags = (): Option[] =>
  group('Target:', [
    new Option('--adopt', 'take over groups that exist on the target, or rebuild a lost checkpoint'),
    new Option('--ids <file>', "with --adopt: an earlier report's ids.csv or ids.jsonl"),
    new Option('--reclaim', "with --adopt: count what is found of the source as this tool's own"),
    new Option(
      '--on-conflict <side>',
      'source or target: who wins when both changed (default: source, except over moderation)',
    ),
    ...createFlags(),
  ]);

export const pruneFlags = (): Option[] =>
  group('Removals:', [
    new Option('--prune', 'remove members who have left the source'),
    new Option('--prune-groups', 'dissolve groups that have left the source'),
    new Option('--max-removals <n|n%>', "replace the brake's limits on removals"),
    new Option('--max-changes <n|n%>', 'allow so many hand-overs, changes of rights or blanked values'),
  ]);

export const forceFlags = (): Option[] =>
  group('Removals:', [new Option('--force', 'dissolve a group even if others have joined it')]);

export const reportFlags = (): Option[] =>
  group('Output:', [new Option('--report <dir>', 'write report.html, report.json and the CSV lists')]);

export const outputFlags = (): Option[] =>
  group('Output:', [
    new Option('--json', 'print one JSON object; progress goes to standard error'),
    new Option('--quiet', 'print nothing on success'),
    new Option('--verbose', 'print each call, and longer lists'),
    new Option('--lang <language>', 'zh or en'),
    new Option('--config <file>', 'flags, inputs and limits (default: im-migrate.json)'),
  ]);

export const initFlags = (): Option[] => [
  new Option('--to <target>', 'tencent, iflytek or netease'),
  new Option('--force', 'replace the config; with no files, look over its inputs again and keep its answers'),
];

export const doctorFlags = (): Option[] => [
  ...group('Probe:', [
    repeatable('--probe <a,b,c>', 'three existing test accounts: measure the limits in groups made for the purpose'),
    new Option('--save', 'with --probe: write the measured limits to the config file'),
    new Option('--dry-run', 'with --probe: only say what it would do'),
  ]),
  ...group('Run:', [new Option('--sandbox', 'try it on a throwaway stand-in, without credentials')]),
  ...scopeFlags().filter(({ long }) => long === '--allow-http'),
  ...group('Source:', [new Option('--from <source>', 'tencent, iflytek or netease: check this live source too')]),
];

export const sandboxFlags = (): Option[] => [
  new Option('--port <n>', 'default: any free port'),
  new Option('--store <file>', 'keep the contents between runs'),
  repeatable('--set <name=value>', 'a setting, such as latencyMs=50 (repeatable)'),
];

/** Flags that cannot matter to a command are accepted unlisted, so that a script can give every command the same. */
export function idleFlags(taken: readonly Option[]): Option[] {
  const pacing = scopeFlags().filter(({ long }) => long === '--rate' || long === '--concurrency');
  return [...sourceFlags(), ...pacing, ...writeFlags()]
    .filter(({ long }) => !taken.some((option) => option.long === long))
    .map((option) => option.hideHelp());
}
