import type { Writable } from 'node:stream';
import { z } from 'zod';
import { FIXES } from '../check/context.js';
import { roleSchema } from '../model/records.js';
import type { Progress } from '../model/result.js';
import type { Environment } from '../providers/variables.js';

export const VENDORS = ['tencent', 'iflytek', 'netease'] as const;

const text = z.string().min(1);
const numeric = z.union(
  [
    z.number(),
    z
      .string()
      .regex(/^\d+(\.\d+)?$/)
      .transform(Number),
  ],
  'expected a number',
);
const positive = numeric.pipe(z.number().positive());
const whole = numeric.pipe(z.int().positive());
const lowerCased = z.string().toLowerCase();

const list = z
  .union([z.string(), z.array(z.string())])
  .transform((given) => (Array.isArray(given) ? given : given.split(',')).map((item) => item.trim()));

/** An object, or `left=right` texts as the flags give them. A role's value may hold `=`, and so may a column's name. */
function pairs(
  splitAt: 'indexOf' | 'lastIndexOf',
): z.ZodType<Record<string, string>, Record<string, string> | string[]> {
  const written = z
    .array(z.string().includes('=', 'expected LEFT=RIGHT'))
    .transform((items) =>
      Object.fromEntries(
        items.map((item) => [item.slice(0, item[splitAt]('=')).trim(), item.slice(item[splitAt]('=') + 1).trim()]),
      ),
    );
  return z.union([written, z.record(z.string(), z.string())], 'expected LEFT=RIGHT');
}

const allowance = z
  .union([z.int().nonnegative().transform(String), z.string()])
  .pipe(z.string().regex(/^(\d+|\d+(\.\d+)?%)$/, 'expected N or N%'));

const numbers = z.record(z.string(), z.number().nonnegative()).optional();
const limits = z.strictObject({ text: numbers, batch: numbers, rate: numbers, count: numbers, seconds: numbers });

const input = z.strictObject({
  path: text,
  map: pairs('indexOf').optional(),
  columns: list.optional(),
  set: z.record(z.string(), z.union([z.string(), z.number(), z.boolean()]).transform(String)).optional(),
});

/** The flags, by their camel-case names, and what only a config file or a program can give. */
export const optionsSchema = z
  .strictObject({
    files: z.array(text),
    inputs: z.array(z.union([text.transform((path): z.output<typeof input> => ({ path })), input])),
    from: lowerCased.pipe(z.enum(['csv', 'json', 'xlsx', ...VENDORS])),
    to: lowerCased.pipe(z.enum(VENDORS)),
    dryRun: z.boolean(),
    sandbox: z.boolean(),
    map: pairs('indexOf'),
    columns: list,
    roleMap: pairs('lastIndexOf').pipe(z.record(z.string(), lowerCased.pipe(roleSchema))),
    fix: list.transform((items) => items.flatMap((item) => item.split(','))).pipe(z.array(z.enum([...FIXES, 'all']))),
    skipInvalid: z.boolean(),
    groups: text,
    users: text,
    adopt: z.boolean(),
    ids: text,
    reclaim: z.boolean(),
    createAnyway: z.boolean(),
    prune: z.boolean(),
    pruneGroups: z.boolean(),
    maxRemovals: allowance,
    maxChanges: allowance,
    onConflict: lowerCased.pipe(z.enum(['source', 'target'])),
    accept: z.boolean(),
    repair: z.boolean(),
    yes: z.boolean(),
    force: z.boolean(),
    rate: positive,
    concurrency: whole.pipe(z.number().max(1000)),
    batchSize: whole,
    timezone: text,
    encoding: text,
    escapes: lowerCased.pipe(z.enum(['mysql', 'none'])),
    dateOrder: z.enum(['dmy', 'mdy']),
    allowHttp: z.boolean(),
    state: text,
    report: text,
    format: z.enum(['jsonl', 'csv']),
    out: text,
    json: z.boolean(),
    quiet: z.boolean(),
    verbose: z.boolean(),
    limits: limits.extend({ tencent: limits.optional(), iflytek: limits.optional(), netease: limits.optional() }),
  })
  .partial();

/** What a program gives beside the flags. */
export interface Hooks {
  /** The config file. Default `im-migrate.json`, if there is one. */
  config?: string;
  /** Credentials. Default: the process's environment, then `.env`. */
  env?: Environment;
  /** Ends the run once the calls in flight are done. */
  signal?: AbortSignal;
  /** Where an export goes without `out`. Default: standard output. */
  output?: Writable;
  onProgress?(progress: Progress): void;
  /** Told of each call to a vendor, without its contents. */
  onCall?(line: string): void;
  /** Told the app and the host, just before the first write. */
  onFirstWrite?(line: string): void;
}

export type Options = z.input<typeof optionsSchema> & Hooks;

/** Options merged with the config file, and checked. */
export type Settings = z.output<typeof optionsSchema> & Hooks & { env: Environment; timezone: string };
