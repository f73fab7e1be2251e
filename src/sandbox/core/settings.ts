import { z } from 'zod';
import { say } from '../../lang/say.js';
import { UsageError } from '../../model/errors.js';
import type { Message } from '../../model/message.js';
import { FAULTS } from '../types.js';

function toNumber(value: unknown): unknown {
  return typeof value === 'string' && value.trim() !== '' ? Number(value) : value;
}

function toBoolean(value: unknown): unknown {
  return value === 'true' || value === 'false' ? value === 'true' : value;
}

function toList(value: unknown): unknown {
  return typeof value === 'string' ? value.split(/[\s,]+/).filter(Boolean) : value;
}

export const numeric = (schema: z.ZodNumber): z.ZodType<number> => z.preprocess(toNumber, schema);
export const list = <T>(item: z.ZodType<T>): z.ZodType<T[]> => z.preprocess(toList, z.array(item));
export const flag = (defaultValue: boolean): z.ZodType<boolean> =>
  z.preprocess(toBoolean, z.boolean()).default(defaultValue);

/** A count. Without a default there is no limit. */
export function limit(defaultValue = Number.POSITIVE_INFINITY): z.ZodType<number> {
  return numeric(z.number().int().min(0)).default(defaultValue);
}

/** A page size of at least 1, so that paging ends. */
export function pageSize(defaultValue: number): z.ZodType<number> {
  return numeric(z.number().int().min(1)).default(defaultValue);
}

/** One of a few values, the first being the default. */
export function choice<const T extends (string | number)[]>(...values: T): z.ZodType<T[number]> {
  const [defaultValue] = values;
  return z.preprocess(
    (given) =>
      given === undefined ? defaultValue : (values.find((value) => String(value) === String(given)) ?? given),
    z.literal(values),
  );
}

const milliseconds = numeric(z.number().min(0).max(3_600_000));
const TEN_YEARS = 315_360_000;

export const commonSettings = z.strictObject({
  latencyMs: milliseconds.default(0),
  seed: numeric(z.number().int()).default(1),
  faultRate: numeric(z.number().min(0).max(1)).default(0),
  faults: list(z.enum(FAULTS)).default([...FAULTS]),
  hangMs: milliseconds.default(5000),
  clockSkewSeconds: numeric(z.number().min(-TEN_YEARS).max(TEN_YEARS)).default(0),
  rateLimits: flag(true),
  rate: limit(0),
  outage: flag(false),
  dropCreateReplyEvery: limit(0),
});

export type CommonSettings = z.infer<typeof commonSettings>;
export type SettingsSchema<S> = z.ZodType<S> & { shape: object };

/** The English message quotes the parser's text. Other languages build theirs from the bounds. */
function problemOf(issue: z.core.$ZodIssue): Message {
  return say('sandbox.settings.problem', {
    name: String(issue.path[0]),
    text: issue.message,
    allowed: issue.code === 'invalid_value' ? issue.values.map(String) : undefined,
    least: issue.code === 'too_small' ? Number(issue.minimum) : undefined,
    most: issue.code === 'too_big' ? Number(issue.maximum) : undefined,
  });
}

export function parseSettings<S>(schema: SettingsSchema<S>, given: Record<string, unknown>): S {
  const known = Object.keys(schema.shape);
  const unknown = Object.keys(given).filter((name) => !known.includes(name));
  if (unknown.length > 0) {
    throw new UsageError(say('sandbox.settings.unknown', { unknown, known: known.sort() }));
  }
  const result = schema.safeParse(given);
  if (result.success) return result.data;
  const problems = result.error.issues.map(problemOf);
  throw new UsageError(say('sandbox.settings.bad', { problems }), say('sandbox.settings.seeDocs'));
}
