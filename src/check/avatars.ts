import { say } from '../lang/say.js';
import { type CheckedRecord, flag, type MergeContext, reachesTarget } from './context.js';

type AvatarField = 'user_avatar' | 'group_avatar';

export const WEB_ADDRESS = /^https?:\/\/[^\s/]/i;
const SCHEME = /^[a-z][a-z\d+.-]*:/i;
/** A `data:` avatar holds a whole image, so a finding quotes only its start. */
const LONGEST_QUOTED = 200;

/** Appends a path to the base, also one that starts with a slash. `//host/path` takes only the base's scheme. */
export function withBaseUrl(text: string, baseUrl: string): string {
  const path = text.trim();
  if (!path || SCHEME.test(path)) return text;
  const base = baseUrl.replace(/\/*$/, '/');
  const relative = path.startsWith('//') ? path : `./${path.replace(/^[/\\]/, '')}`;
  return URL.canParse(relative, base) ? new URL(relative, base).href : text;
}

/** Completes a relative avatar with `--base-url`, and warns of one that is still not a web address. */
export function checkAvatar(
  context: MergeContext,
  record: CheckedRecord<Partial<Record<AvatarField, string>>>,
  field: AvatarField,
): void {
  const given = record.values[field];
  if (!given || WEB_ADDRESS.test(given)) return;
  const value = context.baseUrl ? withBaseUrl(given, context.baseUrl) : given;
  record.values[field] = value;
  if (WEB_ADDRESS.test(value) || !reachesTarget(context, field)) return;
  const message = say('checks.text.notAddress', { field, text: value.slice(0, LONGEST_QUOTED) });
  flag(context.ledger, record, 'warning', { code: 'avatar-not-url', message, field, value });
}
