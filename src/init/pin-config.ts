import { dirname, isAbsolute, relative } from 'node:path';
import type { Settings } from '../config/options.js';
import { parseConfig } from '../config/settings.js';
import { type InputSpec, SERVER } from '../read/options.js';

/** The order of the first keys of an input: what it reads comes before how it is read. */
const IN_ORDER = {
  path: undefined,
  name: undefined,
  table: undefined,
  query: undefined,
  kind: undefined,
  encoding: undefined,
};

/** The options in config form: keys with hyphens, and no empty values. An empty `read` has a meaning and is kept. */
function written(options: object): Record<string, unknown> {
  const kept = Object.entries(options).filter(
    ([key, value]) =>
      value !== undefined && (key === 'read' || typeof value !== 'object' || Object.keys(value).length > 0),
  );
  return Object.fromEntries(
    kept.map(([key, value]) => [key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`), value]),
  );
}

/** The content of the config file. `renews`: keep the other settings of the existing config. */
export function configFor(
  path: string,
  settings: Settings,
  inputs: InputSpec[],
  renews: boolean,
): Record<string, unknown> {
  const { to, from, timezone, dateOrder, escapes, columns, set, roleMap, fix, skipInvalid, baseUrl } = settings;
  // Shared options are kept only if some input does not have its own copy of them yet.
  const isReviewed = inputs.every(({ read }) => read);
  const { gone, direct, where, values, table, encoding, ignore } = isReviewed ? ({} as Partial<Settings>) : settings;
  const map = inputs.every(({ kind }) => kind) ? undefined : settings.map;
  const format = { from, timezone, encoding, dateOrder, escapes, columns };
  const mapping = { table, map, set, where, gone, direct, values, roleMap, ignore };
  const beside = (file: string): string | undefined =>
    file === SERVER ? undefined : isAbsolute(file) ? file : relative(dirname(path), file) || '.';
  return written({
    ...(renews ? (parseConfig(path) as object) : {}),
    files: undefined,
    to,
    with: settings.with,
    historyDays: settings.historyDays,
    friendship: settings.friendship,
    strict: true,
    keepGoing: settings.keepGoing ?? true,
    ...format,
    ...mapping,
    baseUrl,
    fix,
    skipInvalid,
    inputs: inputs.map((input) => written({ ...IN_ORDER, ...input, key: undefined, path: beside(input.path) })),
  });
}
