// --help loads only this file, so it must import nothing.

/** An error from the command-line parser. `text` is the parser's message, and `names` are the words that it quotes. */
export interface UsageFault {
  code: string;
  text: string;
  names: string[];
  likely?: string | undefined;
}

export const help = {
  about:
    'Move users, groups, members, friends, blocks and message history into Tencent Cloud Chat, iFlytek IM or NetEase Yunxin.',
  headings: {
    usage: 'Usage:',
    options: 'Options:',
    commands: 'Commands:',
    examples: 'Examples:',
    source: 'Source:',
    target: 'Target:',
    run: 'Run:',
    removals: 'Removals:',
    output: 'Output:',
    probe: 'Probe:',
  },
  afterword: `Credentials come from the environment or a .env file:
  Tencent  TENCENT_IM_SDKAPPID, TENCENT_IM_SECRET_KEY, TENCENT_IM_REGION
  iFlytek  IFLYTEK_APP_ID, IFLYTEK_API_KEY
  NetEase  NETEASE_APP_KEY, NETEASE_APP_SECRET, NETEASE_REGION

Exit codes:
  0  done and verified             3   something was skipped, failed or differs
  1  stopped; run again to resume  4   stopped by a safety brake
  2  usage or input refused        75  try later: locked, or the quota is used up
  130, 143  interrupted, progress saved`,
  fault: ({ text }: UsageFault) => text,
  afterFault: 'Add --help for the flags and examples.',
  commands: {
    init: 'look at the inputs, ask what is unclear, and write a strict config',
    doctor: 'check the credentials, the connection and this machine; writes only with --probe',
    import: 'add what is missing, and verify it; resumes automatically',
    sync: 'import, and also apply changes; suitable for cron',
    verify: 'compare the target with the checkpoint',
    export: 'write the source as JSON Lines or CSV',
    status: 'show progress, recent runs, failures and open findings; works offline',
    rollback: 'undo the groups and friendships that im-migrate created; previews without --yes',
    sandbox: "run a local sandbox of a vendor's API",
  },
  flags: {
    help: 'display help for command',
    version: 'output the version number',
    from: "csv, json, xlsx, mysql, postgres, tencent, iflytek or netease; with no files, a vendor's live API or the database in SOURCE_DATABASE_URL",
    with: 'also migrate friends, block lists or message history',
    historyDays: 'how many days your plan keeps messages; older ones are skipped (default: the last value given, or 7)',
    friendship: 'mutual or directed: whether a friend row applies to both users, or in one direction only',
    map: 'read a column as a field (repeatable)',
    columns: 'field names for a table with no header; - skips a column',
    roleMap: 'what a role value means: owner, admin or member (repeatable, or with commas)',
    gone: 'rows with these values have left, or are dissolved or deleted (repeatable)',
    direct: 'rows with these values are one-to-one chats, and are left out (repeatable)',
    values: 'what codes mean, as in type=1:private,2:group (repeatable)',
    where: 'read only the rows with these values (repeatable)',
    table: 'a table, sheet, top-level list or file of a folder to read (repeatable)',
    set: 'give every record this value (repeatable)',
    ignore: 'a column or table not to read (repeatable)',
    strict: 'refuse any column or table that is neither read nor ignored by name',
    timezone: 'for times with no zone (default: Asia/Shanghai)',
    encoding: 'such as gb18030 or big5 (default: detected)',
    escapes: 'mysql or none: whether backslashes in a table are escapes (default: detected)',
    dateOrder: 'dmy or mdy, for dates such as 03/04/2021',
    baseUrl: 'the address to put before avatars and media links that are relative paths',
    users:
      'accounts, one per line: where to start reading a live iFlytek or NetEase app, or the friends in a Tencent app',
    fix: 'any of text,times,owners,ids, or all',
    skipInvalid: 'skip records with errors and continue',
    dryRun: 'check and plan; write nothing',
    sandbox: 'rehearse against the built-in sandbox, without credentials',
    groups: 'source group ids, one per line: work on these only',
    rate: 'requests a second in total (default: 100 Tencent, 20 iFlytek, 50 NetEase)',
    concurrency: 'requests in progress at the same time (default: 64)',
    allowHttp: 'accept a plain HTTP endpoint that is not on loopback',
    to: 'tencent, iflytek or netease',
    state: 'the checkpoint (default: .im-migrate/TARGET.db)',
    batchSize: 'maximum members in one call',
    createAnyway: 'create a group even if one with mostly the same members exists',
    adopt: 'take over groups that exist on the target, or rebuild a lost checkpoint',
    ids: "with --adopt: an earlier report's ids.csv or ids.jsonl",
    reclaim: "with --adopt: treat the source's records found on the target as created by im-migrate",
    onConflict: 'source or target: who wins when both changed (default: source, but moderation on the target is kept)',
    prune: 'remove members and friendships that are no longer in the source',
    pruneGroups: 'dissolve groups that are no longer in the source',
    pruneBlocks: 'lift blocks that are no longer in the source',
    liftBlocks: 'also lift the blocks that im-migrate created',
    maxRemovals: "allow this many removals, instead of the safety brake's limits",
    maxChanges: 'allow this many changes of owner, changes of rights or cleared values',
    grace: 'dissolve a missing group only after it has been missing this long, such as 24h',
    keepGoing: 'hold back what has errors or is uncertain, report it once, and sync the rest',
    force: 'dissolve a group even if other users have joined it',
    report: 'write report.html, report.json and the CSV lists',
    json: 'print one JSON object; progress goes to standard error',
    quiet: 'print only what is new or has failed',
    verbose: 'print each call, and longer lists',
    lang: "zh or en (default: the system's, in a terminal and the HTML report)",
    config: 'flags, inputs and limits (default: im-migrate.json)',
    takeProposals: 'ask nothing: accept every proposed answer, and list them',
    replaceConfig: 'replace the config; with no files, inspect its inputs again and keep its answers',
    probe: 'three existing test accounts: measure the limits in temporary groups, and test friends and blocks',
    save: 'with --probe: write the measured limits to the config file',
    probeDryRun: 'with --probe: only say what it would do',
    probeSandbox: 'try it on a temporary sandbox, without credentials',
    checkSource: 'tencent, iflytek or netease: check this live source too',
    port: 'default: any free port',
    store: 'keep the contents between runs',
    setting: 'a setting, such as latencyMs=50 (repeatable)',
    repair: 'restore what is missing or different',
    accept: 'accept the differences on the target',
    format: 'jsonl or csv (default: by --out, else jsonl)',
    out: 'default: standard output',
    sandboxState: 'with --sandbox: the checkpoint whose sandbox to read',
    showRehearsal: "show a rehearsal's checkpoint",
    yes: 'do it; this cannot be undone',
  },
};
