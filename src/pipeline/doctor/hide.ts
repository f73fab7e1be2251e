// The doctor's output is made to be pasted into a bug report, and vendors echo what they are sent.

import type { Settings } from '../../config/options.js';
import type { DoctorResult } from './result.js';

const PRIVATE_VARIABLE = /^(SOURCE_)?(TENCENT|IFLYTEK|NETEASE)_(?!\w*(REGION|ENDPOINT)$)/;
/** A shorter id is hidden only as a word of its own in what comes from outside, or no text would be left. */
const LEAST_TO_HIDE_ANYWHERE = 5;
/** What follows a vendor's code, or stands in quotes. */
const FROM_OUTSIDE = /(?<=gave -?\d+\b|faccid).*|"[^"]*"/gs;
const HIDDEN = '[hidden]';

export type Hide = (text: string) => string;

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
  return (text) => text.replace(long, HIDDEN).replace(FROM_OUTSIDE, (quoted) => quoted.replace(word, HIDDEN));
}

export function hideIn(result: DoctorResult, hide: Hide): DoctorResult {
  const { checks, unmeasured, assumptions } = result;
  return {
    ...result,

    checks: checks.map((check) => ({ ...check, detail: hide(check.detail) })),
    ...(unmeasured && {
      unmeasured: Object.fromEntries(Object.entries(unmeasured).map(([name, why]) => [name, hide(why)])),
    }),
    ...(assumptions && { assumptions: assumptions.map((one) => ({ ...one, detail: hide(one.detail) })) }),
  };
}
