import type { z } from 'zod';
import type { DirectKey, SandboxDirectMessage } from '../core/conversations.js';
import { Refusal } from '../core/service.js';
import type { TencentContext, TencentSettings } from './settings.js';

export const BAD_REQUEST = 90001;
export const BAD_RECIPIENT = 90003;
export const BAD_TIME = 90006;
export const BAD_SENDER = 90008;
export const DIRECT_INTERNAL_ERROR = 91000;

const FIELD_CODES = new Map<unknown, number>([
  ['To_Account', BAD_RECIPIENT],
  ['Peer_Account', BAD_RECIPIENT],
  ['From_Account', BAD_SENDER],
  ['Operator_Account', BAD_SENDER],
  ['MsgRandom', 90005],
  ['MsgTimeStamp', BAD_TIME],
  ['SyncFromOldSystem', 90030],
  ['MsgKey', 90054],
]);
const KEY_FORMS = { plain: /^(\d+)_(\d+)_(\d+)$/, opaque: /^k([\da-z]+)-([\da-z]+)-([\da-z]+)$/ };

/** The one-to-one calls have a code for each field, where the other services have one for all. */
export function codeOfIssue({ issues: [issue] }: z.ZodError): number {
  if (issue?.path[0] !== 'MsgBody') return FIELD_CODES.get(issue?.path[0]) ?? BAD_REQUEST;
  if (issue.path.length > 1) return 90010;
  return issue.code === 'invalid_type' ? 90007 : 90002;
}

export function requireAccounts({ state }: TencentContext, user: string, peer: string): void {
  if (!state.users.has(user)) throw new Refusal(BAD_SENDER, 'the first account has not been imported');
  if (!state.users.has(peer)) throw new Refusal(BAD_RECIPIENT, 'the other account has not been imported');
}

export function formatKey({ directKeys }: TencentSettings, { seq, random, time }: DirectKey): string {
  const parts = [seq, random, time];
  return directKeys === 'plain' ? parts.join('_') : `k${parts.map((part) => part.toString(36)).join('-')}`;
}

export function parseKey({ directKeys }: TencentSettings, text: string): DirectKey | undefined {
  const parts = KEY_FORMS[directKeys].exec(text)?.slice(1) ?? [];
  const [seq, random, time] = parts.map((part) => Number.parseInt(part, directKeys === 'plain' ? 10 : 36));
  return seq === undefined || random === undefined || time === undefined ? undefined : { time, seq, random };
}

/** Stores a message and shows it in both conversation lists. */
export function storeDirect({ state, settings }: TencentContext, message: SandboxDirectMessage): void {
  const { from, to, time } = message;
  state.change('direct', message);
  for (const [user, peer] of [
    [from, to],
    [to, from],
  ] as const) {
    const shown = state.conversations.recent.of(user).get(peer) ?? 0;
    if (time > shown || settings.olderImportPreview === 'regress') state.change('recent', user, peer, time);
  }
}
