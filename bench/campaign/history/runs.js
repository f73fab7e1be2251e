// Runs a command in a folder of its own: as a process that can be killed, or to its end through the library.
import { mkdtempSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { HASTE, start } from '../../../test/support/cli.js';
import { flagsOf, LIBRARY, NODE_ARGUMENTS } from '../commands.js';
import { TEXT_MARK } from './source.js';

const FILES = ['members.csv', 'blocks.csv', 'messages.csv'];
const OPTIONS = {
  import: {},
  sync: { maxChanges: '100%' },
  // A block that stayed would drop messages of the next import.
  rollback: { yes: true, force: true, pruneBlocks: true },
};

export class HistoryRuns {
  dir = mkdtempSync(join(tmpdir(), 'im-migrate-chaos-'));

  constructor(env) {
    this.env = env;
    const limits = { seconds: { ...HASTE.limits.seconds, timeout: 1, retry: 8 } };
    const config = { to: 'tencent', with: ['blocks', 'messages'], rate: 400, report: 'report', limits };
    this.write('im-migrate.json', JSON.stringify(config));
  }

  write(name, text) {
    writeFileSync(join(this.dir, name), text);
  }

  spawn(command) {
    const args = [command, ...(command === 'rollback' ? [] : FILES), ...flagsOf(OPTIONS[command]), '--json', '--quiet'];
    return start(process.execPath, [...NODE_ARGUMENTS, ...args], { cwd: this.dir, env: this.env });
  }

  /** Runs a command through the library, and returns the same kind of result as a process. */
  async call(command) {
    const files = command === 'rollback' ? undefined : FILES.map((name) => join(this.dir, name));
    const config = join(this.dir, 'im-migrate.json');
    const result = await LIBRARY[command]({ ...OPTIONS[command], files, config, env: this.env });
    const stdout = JSON.stringify(result);
    return { code: result.exitCode, stdout, text: stdout };
  }

  /** The files that the product wrote, and that hold the text of a message. */
  leaks() {
    return readdirSync(this.dir, { recursive: true }).filter((name) => {
      const path = join(this.dir, name);
      return !FILES.includes(name) && statSync(path).isFile() && readFileSync(path).includes(TEXT_MARK);
    });
  }
}
