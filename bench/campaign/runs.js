// The ways in which the campaign runs a command: to be killed, on a full disk, or to its end.
import { mkdtempSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { HASTE, start } from '../../test/support/cli.js';
import { flagsOf, LIBRARY, NODE_ARGUMENTS } from './commands.js';

const LISTS = ['friends', 'blocks'];
const FILES = ['source.csv', 'friends.csv', 'blocks.csv'];
const OPTIONS = {
  import: {},
  sync: { prune: true, pruneGroups: true, keepGoing: true, maxRemovals: '100%', maxChanges: '100%' },
  rollback: { yes: true, force: true },
};

function argumentsOf(command, options) {
  return [...NODE_ARGUMENTS, command, ...(command === 'rollback' ? [] : FILES), ...flagsOf(options)];
}

export class Runs {
  dir = mkdtempSync(join(tmpdir(), 'im-migrate-chaos-'));
  problems = [];
  liftsBlocks = false;

  constructor(vendor, sandbox, random, friendship) {
    Object.assign(this, { vendor, sandbox, random, options: { cwd: this.dir, env: sandbox.env } });
    const seconds = { ...HASTE.limits.seconds, timeout: 1, retry: 8 };
    // iFlytek states no limits on text, and a bad row must be bad on every vendor.
    const limits = { ...HASTE.limits, seconds, ...(vendor === 'iflytek' && { text: { group_name: 100 } }) };
    const config = { to: vendor, with: LISTS, friendship, rate: 400, report: 'report', limits };
    this.write('im-migrate.json', JSON.stringify(config));
  }

  #optionsOf(command) {
    return { ...OPTIONS[command], ...(this.liftsBlocks && { pruneBlocks: true }) };
  }

  write(name, text) {
    writeFileSync(join(this.dir, name), text);
  }

  /** Most runs are quiet, as under cron, which also starts sooner. */
  spawn(command) {
    return start(
      process.execPath,
      [...argumentsOf(command, this.#optionsOf(command)), ...(this.random.chance(0.85) ? ['--quiet'] : [])],
      this.options,
    );
  }

  /** A limit on file size makes the checkpoint's writes fail partway, as a full disk does, and needs no privileges. */
  spawnOnFullDisk(command) {
    const script = `ulimit -f ${64 + this.random.below(300)}; exec "$@"`;
    const args = argumentsOf(command, this.#optionsOf(command));
    return start('sh', ['-c', script, 'sh', process.execPath, ...args], this.options);
  }

  /** A run that is not to be killed goes through the library, as starting a process takes most of a run's time. */
  async call(command) {
    const files = command === 'rollback' ? undefined : FILES.map((name) => join(this.dir, name));
    const config = join(this.dir, 'im-migrate.json');
    const result = await LIBRARY[command]({ ...this.#optionsOf(command), files, config, env: this.sandbox.env });
    const examples = result.findings.kinds.flatMap((kind) => kind.examples);
    this.#search('a result', JSON.stringify(result));
    const isLost = (list) => result.lost.some(({ field }) => field === list);
    if (this.vendor === 'iflytek' && files && result.exitCode === 0 && !LISTS.every(isLost))
      this.problems.push(`${command} does not report friends and blocks as lost`);
    const lines = examples.map((one) => [one.code, one.group_id, one.user_id, one.other_id, one.message].join(' '));
    return { code: result.exitCode, text: [result.message, ...lines].join('\n    ') };
  }

  inspect({ code, signal, text }) {
    const sane = signal === 'SIGKILL' || [0, 1, 3].includes(code);
    if (!sane || /Unexpected failure|\n\s+at /.test(text)) this.problems.push(`exit ${code ?? signal}: ${text}`);
    this.#search('the output', text);
  }

  searchFiles() {
    for (const name of readdirSync(this.dir, { recursive: true })) {
      const path = join(this.dir, name);
      if (statSync(path).isFile()) this.#search(name, readFileSync(path, 'latin1'));
    }
  }

  #search(where, text) {
    const secrets = Object.entries(this.sandbox.env).filter(([name]) => /KEY|SECRET/.test(name));
    if (secrets.some(([, secret]) => text.includes(secret)) || /sandbox-token-|usersig=/.test(text)) {
      this.problems.push(`a credential is in ${where}`);
    }
  }
}
