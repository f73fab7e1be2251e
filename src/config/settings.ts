import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import type { z } from 'zod';
import { forPrograms } from '../lang/language.js';
import { say } from '../lang/say.js';
import { inWords } from '../lang/words.js';
import { messageOf, UsageError } from '../model/errors.js';
import type { Message } from '../model/message.js';
import { SERVER } from '../read/options.js';
import { DEFAULT_CONFIG, readEnvironment } from './environment.js';
import { faultOf } from './faults.js';
import { type Options, optionsSchema, type Settings } from './options.js';
import { readSmallFile } from './small-files.js';

export const DEFAULT_TIMEZONE = 'Asia/Shanghai';
const PATHS = ['groups', 'users', 'ids', 'state', 'report', 'out'] as const;

type Checked = z.output<typeof optionsSchema>;

/** Validates options. It reports all faults at once, each under the name that the user wrote. */
function check(given: unknown, nameOf: (key: string) => string, remedy: Message): Checked {
  const parsed = optionsSchema.safeParse(given);
  if (parsed.success) return Object.fromEntries(Object.entries(parsed.data).filter(([, value]) => value !== undefined));
  const faults = parsed.error.issues.map((issue) => {
    // A list index helps only if more follows it, as in `inputs 2 map`.
    const [key = '', ...rest] = (typeof issue.path.at(-1) === 'number' ? issue.path.slice(0, -1) : issue.path).map(
      String,
    );
    return { place: [nameOf(key), ...rest].join(' ').trim(), fault: faultOf(issue) };
  });
  throw new UsageError(say('config.faults', { faults }), remedy);
}

export function parseConfig(path: string): unknown {
  const content = readSmallFile(path, '--config');
  let parsed: unknown;
  try {
    parsed = JSON.parse(content);
  } catch (error) {
    // The parser's own message quotes the file, which may be a file of secrets named by mistake.
    const position = /position (\d+)/.exec(messageOf(error))?.[1];
    const line = position ? content.slice(0, Number(position)).split('\n').length : undefined;
    throw new UsageError(say('config.notJson', { path, line }), say('config.mendJson'));
  }
  if (typeof parsed !== 'object' || parsed === null || Array.isArray(parsed)) return parsed;
  const camelCase = (key: string): string =>
    key.replace(/^--/, '').replace(/[-_]([a-z])/g, (_, letter: string) => letter.toUpperCase());
  const renamed = (object: object): Record<string, unknown> =>
    Object.fromEntries(
      Object.entries(object).flatMap(([key, value]) => (key === '$schema' ? [] : [[camelCase(key), value]])),
    );
  const config = renamed(parsed);
  if (Array.isArray(config.inputs)) {
    config.inputs = config.inputs.map((input) => (input && typeof input === 'object' ? renamed(input) : input));
  }
  return config;
}

/** Reads a config file. Its paths are relative to its own folder, so it works from any folder, as under cron. */
function readConfig(path: string): Checked {
  const config = check(parseConfig(path), (key) => `${path} ${key}`, say('config.whatConfigTakes'));
  const beside = (file: string): string =>
    file === '-' || file === SERVER || isAbsolute(file) ? file : join(dirname(path), file);
  for (const key of PATHS) if (config[key]) config[key] = beside(config[key]);
  const inputs = [...(config.files ?? []).map((file) => ({ path: file })), ...(config.inputs ?? [])];
  return { ...config, files: undefined, inputs: inputs.map((input) => ({ ...input, path: beside(input.path) })) };
}

/** Flags win over the config file; maps are merged. */
export function resolveSettings(
  { config: configPath, env, signal, output, onProgress, onCall, onFirstWrite, ...flags }: Options,
  readsConfig = true,
): Settings {
  const given = check(
    flags,
    (key) => (key ? `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}` : ''),
    say('config.seeHelp'),
  );
  const path = configPath ?? (existsSync(DEFAULT_CONFIG) ? DEFAULT_CONFIG : undefined);
  const config = path === undefined || !readsConfig ? {} : readConfig(path);
  // One config file serves the rehearsal and the real run, which must not share a checkpoint.
  if (config.state && (given.sandbox ?? config.sandbox)) config.state = config.state.replace(/(\.db)?$/, '.sandbox$1');
  const environment = env ?? readEnvironment(path);
  const { lang: variable } = check(
    { lang: environment.IM_MIGRATE_LANG || undefined },
    () => 'IM_MIGRATE_LANG',
    say('config.seeHelp'),
  );
  const lang = given.lang ?? variable ?? config.lang;
  return {
    timezone: DEFAULT_TIMEZONE,
    ...config,
    ...given,
    map: { ...config.map, ...given.map },
    roleMap: { ...config.roleMap, ...given.roleMap },
    set: { ...config.set, ...given.set },
    gone: { ...config.gone, ...given.gone },
    direct: { ...config.direct, ...given.direct },
    where: { ...config.where, ...given.where },
    values: { ...config.values, ...given.values },
    ignore: [...(config.ignore ?? []), ...(given.ignore ?? [])],
    config: path,
    env: environment,
    lang,
    signal,
    output,
    onProgress: onProgress && ((progress) => onProgress(inWords(progress, forPrograms(lang)))),
    onCall: onCall && ((line) => onCall(inWords(line, forPrograms(lang)))),
    onFirstWrite: onFirstWrite && ((line) => onFirstWrite(inWords(line, forPrograms(lang)))),
  };
}
