import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { say } from '../lang/say.js';
import { UsageError } from '../model/errors.js';
import { PROVIDERS } from '../providers/index.js';
import type { Environment } from '../providers/variables.js';
import { readSmallFile } from './small-files.js';

export const DEFAULT_CONFIG = 'im-migrate.json';

const VENDORS_NAMES = Object.values(PROVIDERS)
  .flatMap(({ variables }) => variables)
  .join('|');
/** Without one of these, a connection would be less secure than was meant. */
const POSTGRES_NAMES = 'PG(?:SSL(?:MODE|ROOTCERT|CERT|KEY|MINPROTOCOLVERSION)|REQUIRESSL|CHANNELBINDING)';
const OUR_NAMES = new RegExp(
  `(?<![\\w.-])(?:(?:SOURCE_)?(?:${VENDORS_NAMES})|SOURCE_DATABASE_URL|${POSTGRES_NAMES}|IM_MIGRATE_LANG|(?:HTTPS?|NO)_PROXY)(?![\\w.-])`,
  'gi',
);

/** Node's own parser drops the variable after a line of spaces, and a lost endpoint would mean the live service. */
function parseEnv(text: string): Environment {
  return (createRequire(import.meta.url)('dotenv') as typeof import('dotenv')).parse(text);
}

/** Our variables that a line means to set. One that a comment or another's value only mentions is left out. */
function namesIn(line: string): RegExpExecArray[] {
  if (/^\s*(?:\/\/|;|rem\s)/i.test(line)) return [];
  const code = /^[\w\s.-]+[=:]\s*(?=["'`])|^[^#]*/.exec(line)?.[0] ?? '';
  const valueAt = /^\s*(?:export\s+)?[\w.-]+\s*(?:=|:\s)/.exec(code)?.[0].length ?? Infinity;
  return [...code.matchAll(OUR_NAMES)].filter(
    ({ 0: name, index }) => index < valueAt || /^[\s;]\w+=/.test(code.slice(index - 1, index + name.length + 1)),
  );
}

/** dotenv skips what it cannot parse, and losing a region or endpoint that way would select the live default. */
function refuseDropped(path: string, text: string, parsed: Environment): void {
  const lines = text.split(/\r\n?|\n/);
  for (const [at, line] of lines.entries()) {
    for (const { 0: written, index } of namesIn(line)) {
      // With a unique name, this line cannot be mistaken for another that sets the same variable.
      const alias = `${written}_AT_${at}`;
      const renamed = line.slice(0, index) + alias + line.slice(index + written.length);
      const value = parseEnv(lines.with(at, renamed).join('\n'))[alias];
      const name = /^[a-z]+_proxy$/.test(written) ? written : written.toUpperCase();
      if (value === undefined || value.includes('\n') || parsed[name] === undefined)
        throw new UsageError(
          say('config.env.dropped', { path, line: at + 1, name }),
          say('config.env.write', { name }),
        );
    }
  }
}

/** The process's variables, which override those of `.env` here and beside the config file. */
export function readEnvironment(configPath: string | undefined, { lenient = false } = {}): Environment {
  const files = ['.env', join(dirname(configPath ?? ''), '.env')].filter((file) => existsSync(file));
  const read = (file: string): Environment => {
    const text = readSmallFile(file, '.env');
    const parsed = parseEnv(text);
    if (!lenient) refuseDropped(file, text, parsed);
    return parsed;
  };
  const set = Object.entries(process.env).filter(([, value]) => value);
  return Object.assign({}, ...files.map(read), Object.fromEntries(set));
}
