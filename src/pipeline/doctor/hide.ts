// The doctor's output is made to be pasted into a bug report, and vendors echo what they are sent.

import type { Settings } from '../../config/options.js';
import type { DoctorResult } from './result.js';

const PRIVATE_VARIABLE = /^(SOURCE_)?(TENCENT|IFLYTEK|NETEASE)_(?!\w*(REGION|ENDPOINT)$)/;
/** A shorter id is hidden only as a word of its own, or no text would be left. */
const LEAST_TO_HIDE_ANYWHERE = 5;

export type Hide = (text: string) => string;

export function hiderFor({ env, probe = [] }: Settings): Hide {
  const values = Object.entries(env).flatMap(([name, value = '']) => {
    if (/^https_proxy$/i.test(name)) return /^(?:\w+:\/\/)?([^:]*):?(.*)@/.exec(value)?.slice(1) ?? [];
    return PRIVATE_VARIABLE.test(name) ? [value.trim()] : [];
  });
  const patterns = [...values, ...probe, 'administrator']
    .filter(Boolean)
    .flatMap((secret) => [secret, encodeURIComponent(secret.toWellFormed()), JSON.stringify(secret).slice(1, -1)])
    .sort((a, b) => b.length - a.length)
    .map((secret) => {
      const pattern = secret.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
      return secret.length < LEAST_TO_HIDE_ANYWHERE ? `(?<![a-z0-9])${pattern}(?![a-z0-9])` : pattern;
    });
  const secrets = new RegExp(patterns.join('|'), 'gi');
  // Only what follows a vendor's code or stands in quotes comes from outside. Our own words stay readable.
  return (text) =>
    text.replace(/(?<=gave -?\d+\b|faccid).*|"[^"]*"|(?<=:\/\/)\S*@/gs, (quoted) =>
      quoted.replace(secrets, '[hidden]'),
    );
}

export function hideIn(result: DoctorResult, hide: Hide): DoctorResult {
  const { checks, unmeasured, assumptions } = result;
  return {
    ...result,
    message: hide(result.message),
    checks: checks.map((check) => ({ ...check, detail: hide(check.detail) })),
    ...(unmeasured && {
      unmeasured: Object.fromEntries(Object.entries(unmeasured).map(([name, why]) => [name, hide(why)])),
    }),
    ...(assumptions && { assumptions: assumptions.map((one) => ({ ...one, detail: hide(one.detail) })) }),
  };
}
