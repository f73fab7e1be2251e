// Hides secrets in the doctor's output, which is meant to be pasted into bug reports. Vendors echo what they are sent.

import type { Settings } from '../config/options.js';
import type { Message } from '../model/message.js';
import { VENDORS } from '../providers/index.js';
import type { DoctorResult } from './result.js';

const PRIVATE_VARIABLE = new RegExp(`^(SOURCE_)?(${VENDORS.join('|').toUpperCase()})_(?!\\w*(REGION|ENDPOINT)$)`);
/** A shorter id is hidden only as a whole value, or as a word of a vendor's message. Otherwise too much is hidden. */
const LEAST_TO_HIDE_ANYWHERE = 5;
/** The name of the value that holds the vendor's own message. */
const VENDOR_MESSAGE = 'said';
/** Values that select the wording of a message. They are never hidden, even if an account is also called `admin`. */
const CODES = new Set([
  'found',
  'says',
  'action',
  'call',
  'code',
  'command',
  'field',
  'fields',
  'kind',
  'op',
  'role',
  'unit',
]);
const HIDDEN = '[hidden]';

/** Hides secrets in the values of a message, so it works in every language. */
export type Hide = (message: Message) => Message;

export function hiderFor({ env, probe = [] }: Settings): Hide {
  const values = Object.entries(env).flatMap(([name, value = '']) => {
    if (/^https_proxy$/i.test(name)) return /^(?:\w+:\/\/)?([^:]*):?(.*)@/.exec(value)?.slice(1) ?? [];
    return PRIVATE_VARIABLE.test(name) ? [value.trim()] : [];
  });
  const secrets = [...values, ...probe, 'administrator']
    .filter(Boolean)
    .flatMap((secret) => [secret, encodeURIComponent(secret.toWellFormed()), JSON.stringify(secret).slice(1, -1)])
    .sort((a, b) => b.length - a.length);
  const anyOf = (texts: string[]): string => texts.map((text) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('|');
  const long = new RegExp(anyOf(secrets.filter(({ length }) => length >= LEAST_TO_HIDE_ANYWHERE)), 'gi');
  const word = new RegExp(`(?<![a-z0-9])(${anyOf(secrets)})(?![a-z0-9])`, 'gi');
  const whole = new RegExp(`^(${anyOf(secrets)})$`, 'i');
  const hideValue = (value: unknown, key: string): unknown => {
    if (Array.isArray(value)) return value.map((item) => hideValue(item, key));
    if (typeof value === 'object' && value !== null) return hideValues(value);
    if (typeof value !== 'string' || CODES.has(key)) return value;
    return value.replace(long, HIDDEN).replace(key === VENDOR_MESSAGE ? word : whole, HIDDEN);
  };
  const hideValues = (given: object): object =>
    Object.fromEntries(Object.entries(given).map(([key, value]) => [key, hideValue(value, key)]));
  return (message) => (message.values ? { ...message, values: hideValues(message.values) } : message);
}

export function hideIn(result: DoctorResult, hide: Hide): DoctorResult {
  const { checks, unmeasured, assumptions, history } = result;
  const hideDetail = <T extends { detail: Message }>(one: T): T => ({ ...one, detail: hide(one.detail) });
  return {
    ...result,
    checks: checks.map(hideDetail),
    ...(unmeasured && {
      unmeasured: Object.fromEntries(Object.entries(unmeasured).map(([name, why]) => [name, hide(why)])),
    }),
    ...(assumptions && { assumptions: assumptions.map(hideDetail) }),
    ...(history && { history: history.map(hideDetail) }),
  };
}
