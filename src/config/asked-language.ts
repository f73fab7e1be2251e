// The language for help and for errors in the settings. Both are needed before the settings are resolved.

import { statSync } from 'node:fs';
import { type Language, languageNamed } from '../lang/language.js';
import { DEFAULT_CONFIG, readEnvironment } from './environment.js';
import type { Options } from './options.js';
import { readSmallFile } from './small-files.js';

function attempt(read: () => unknown): Language | undefined {
  try {
    return languageNamed(String(read()));
  } catch {
    // Resolving the settings reports what is wrong with the file.
    return undefined;
  }
}

export function askedLanguage({ lang, env, config }: Pick<Options, 'lang' | 'env' | 'config'>): Language | undefined {
  const path = config ?? DEFAULT_CONFIG;
  return (
    attempt(() => lang) ??
    attempt(() => (env ?? readEnvironment(config, { lenient: true })).IM_MIGRATE_LANG) ??
    // A pipe can be read only once, and the config may not be valid JSON.
    attempt(() => statSync(path).isFile() && /"(?:--)?lang"\s*:\s*"([^"]*)"/.exec(readSmallFile(path, '--config'))?.[1])
  );
}
