import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Environment } from '../providers/variables.js';
import { readSmallFile } from './small-files.js';

export const DEFAULT_CONFIG = 'im-migrate.json';

/** Node's own parser drops the variable after a line of spaces, and a lost endpoint would mean the live service. */
function parseEnv(text: string): Environment {
  return (createRequire(import.meta.url)('dotenv') as typeof import('dotenv')).parse(text);
}

/** The process's variables, over those of `.env` here and beside the config file. */
export function readEnvironment(configPath: string | undefined): Environment {
  const files = ['.env', join(dirname(configPath ?? ''), '.env')].filter((file) => existsSync(file));
  const set = Object.entries(process.env).filter(([, value]) => value);
  return Object.assign({}, ...files.map((file) => parseEnv(readSmallFile(file, '.env'))), Object.fromEntries(set));
}
