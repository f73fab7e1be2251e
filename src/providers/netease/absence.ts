// NetEase may report a missing account or team under a general code, which it also uses for faults of every kind.

import { isVendorError, type VendorError } from '../../model/calls.js';
import { type CallOptions, itemsOf } from '../reply.js';
import type { NeteaseClient } from './client.js';

const GENERAL_CODES = [403, 404, 414];
const MISSING = /not (?:exist|found|regist)\w*|n't exist|no such|unregist\w*|不存在|未注册/i;
const SUBJECTS = {
  account: /\b(?:user|account|accid|uid)s?\b|用户|[账帐]号/gi,
  team: /\b(?:team|tid|group)s?\b|群组?/gi,
};
const FILLER = /\b(?:the|this|is|was|do|does|doesn|id)\b|该|\P{L}/giu;
/** An id that no app is expected to have. */
export const NOBODY = 'im-migrate';

export function mayMeanMissing(error: unknown): error is VendorError {
  return isVendorError(error, 'refused') && GENERAL_CODES.includes(error.details.code ?? 0) && !error.details.banned;
}

/** Whether a refusal says that this exact id is missing. */
export function namesMissing(error: unknown, id: string): boolean {
  const said = (mayMeanMissing(error) && error.details.said?.toLowerCase()) || '';
  const words = said.replace(MISSING, ' ').split(/[^\w@.-]+/);
  return MISSING.test(said) && words.includes(id.toLowerCase());
}

/** Also accepts "account not found" with no other words. "Developer account not found" is about something else. */
export function saysMissing(error: unknown, subject: keyof typeof SUBJECTS, id: string): boolean {
  if (!mayMeanMissing(error)) return false;
  const said = error.details.said ?? '';
  const hasSubject = said.search(SUBJECTS[subject]) >= 0 || (subject === 'account' && /regist|注册/i.test(said));
  const rest = said.replace(MISSING, ' ').replace(SUBJECTS[subject], ' ').replace(FILLER, '');
  return namesMissing(error, id) || (hasSubject && MISSING.test(said) && rest === '');
}

/** Whether a team exists. Only this read needs no account and succeeds either way. It has a low rate limit. */
export async function controlTeam(client: NeteaseClient, tid = '1', effect?: CallOptions['effect']): Promise<boolean> {
  const { tinfos } = await client.call('team/query', { tids: [tid], ope: 0, ignoreInvalid: 'true' }, { effect });
  return itemsOf(tinfos).length > 0;
}

/** A read that succeeds on a healthy service. Returns whether the reply had its payload, and throws on a refusal. */
export async function controlRead(client: NeteaseClient, effect?: CallOptions['effect']): Promise<boolean> {
  const known = client.knownAccount;
  try {
    const { uinfos } = await client.call('user/getUinfos', { accids: [known ?? NOBODY] }, { effect });
    return known ? itemsOf(uinfos).length > 0 : Array.isArray(uinfos);
  } catch (error) {
    if (known || !saysMissing(error, 'account', NOBODY)) throw error;
    // A ping is not used to prove that something is missing, so a refusal that names the id is enough for it.
    if (effect !== 'probe' || !namesMissing(error, NOBODY)) await controlTeam(client, undefined, effect);
    return true;
  }
}
