import type { Writable } from 'node:stream';
import { z } from 'zod';
import { FIXES } from '../check/context.js';
import { LANGUAGES, languageNamed } from '../lang/language.js';
import { EXTRA_LISTS } from '../model/contacts.js';
import type { Message, Worded } from '../model/message.js';
import type { Progress } from '../model/result.js';
import { byVendor, VENDORS } from '../providers/index.js';
import type { Environment } from '../providers/variables.js';
import { SERVER_KINDS } from '../read/options.js';
import { expecting } from './faults.js';
import { input, inputOptions, list, lowerCased, text } from './input-options.js';

const numeric = z.union(
  [
    z.number(),
    z
      .string()
      .regex(/^\d+(\.\d+)?$/)
      .transform(Number),
  ],
  expecting('number'),
);
const positive = numeric.pipe(z.number().positive());
const whole = numeric.pipe(z.int().positive());

const allowance = z
  .union([z.int().nonnegative().transform(String), z.string()])
  .pipe(z.string().regex(/^(\d+|\d+(\.\d+)?%)$/, expecting('allowance')));

const UNIT_MS = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

/** In milliseconds. A bare number is refused, as its unit would be a guess. */
const duration = z
  .string(expecting('duration'))
  .regex(/^(?:0|\d+(?:\.\d+)?[smhd])$/, expecting('duration'))
  .transform((text) => Number.parseFloat(text) * (UNIT_MS[text.at(-1) as keyof typeof UNIT_MS] ?? 0));

/** A path is appended to it, so it has no query. A login in it would be shown to every user. */
const baseUrl = z
  .string()
  .refine((url) => /^https?:\/\/[^\s/?#@]+(\/[^\s?#]*)?$/i.test(url) && URL.canParse(url), expecting('baseUrl'));

const wordsIn = (items: string[]): string[] => items.flatMap((item) => item.toLowerCase().match(/[^,，、\s]+/g) ?? []);

const numbers = z.record(z.string(), z.number().nonnegative()).optional();
const limits = z.strictObject({ text: numbers, batch: numbers, rate: numbers, count: numbers, seconds: numbers });

/** The flags, by their camel-case names, and what only a config file or a program can give. */
export const optionsSchema = z
  .strictObject({
    files: z.array(text),
    inputs: z.array(z.union([text.transform((path): z.output<typeof input> => ({ path })), input])),
    from: lowerCased.pipe(z.enum(['csv', 'json', 'xlsx', ...SERVER_KINDS, ...VENDORS])),
    to: lowerCased.pipe(z.enum(VENDORS)),
    dryRun: z.boolean(),
    sandbox: z.boolean(),
    ...inputOptions,
    with: list.transform(wordsIn).pipe(z.array(z.enum(EXTRA_LISTS))),
    friendship: lowerCased.pipe(z.enum(['mutual', 'directed'])),
    historyDays: whole,
    baseUrl,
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
    pruneBlocks: z.boolean(),
    grace: duration,
    keepGoing: z.boolean(),
    maxRemovals: allowance,
    maxChanges: allowance,
    onConflict: lowerCased.pipe(z.enum(['source', 'target'])),
    accept: z.boolean(),
    repair: z.boolean(),
    probe: list.transform((items) => items.flatMap((item) => item.split(/[,，]/)).map((item) => item.trim())),
    save: z.boolean(),
    yes: z.boolean(),
    force: z.boolean(),
    rate: positive,
    concurrency: whole.pipe(z.number().max(1000)),
    batchSize: whole,
    allowHttp: z.boolean(),
    state: text,
    report: text,
    format: z.enum(['jsonl', 'csv']),
    out: text,
    lang: z
      .string()
      .transform((name): string => languageNamed(name) ?? name)
      .pipe(z.enum(LANGUAGES)),
    json: z.boolean(),
    quiet: z.boolean(),
    verbose: z.boolean(),
    limits: limits.extend(byVendor(() => limits.optional())),
  })
  .partial();

/** What a program gives beside the flags. */
interface Hooks {
  /** The config file. Default `im-migrate.json`, if there is one. */
  config?: string;
  /** Credentials. Default: the process's environment, then `.env`. */
  env?: Environment;
  /** Ends the run once the calls in flight are done. */
  signal?: AbortSignal;
  /** Where an export goes without `out`. Default: standard output. */
  output?: Writable;
}

interface Listeners<Text, Step> {
  onProgress?(progress: Step): void;
  /** Called for each call to a vendor, without its contents. */
  onCall?(line: Text): void;
  /** Called with the app and the host, just before the first write. */
  onFirstWrite?(line: Text): void;
}

export type Options = z.input<typeof optionsSchema> & Hooks & Listeners<string, Worded<Progress>>;

/** Options merged with the config file, and checked. */
export type Settings = z.output<typeof optionsSchema> &
  Hooks &
  Listeners<Message, Progress> & { env: Environment; timezone: string };
