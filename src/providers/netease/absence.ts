// NetEase may report a missing account or team under a general code, which it also uses for faults of every kind.

import { isVendorError, type VendorError } from '../../model/calls.js';
import { itemsOf } from '../reply.js';
import type { CallOptions, NeteaseClient } from './client.js';

const GENERAL_CODES = [403, 404, 414];
const MISSING = /not (?:exist|found|regist)|n't exist|no such|unregist|不存在|未注册/i;
const SUBJECTS = { account: /\b(?:user|account|accid|uid)s?\b|用户|[账帐]号/i, team: /\b(?:team|tid|group)s?\b|群/i };

export function mayMeanMissing(error: unknown): error is VendorError {
  return isVendorError(error, 'refused') && GENERAL_CODES.includes(error.details.code ?? 0) && !error.details.banned;
}

/** Whether a refusal says in words that this very thing does not exist. "Route not found" does not. */
export function saysMissing(error: unknown, subject: keyof typeof SUBJECTS, id: string): boolean {
  if (!mayMeanMissing(error)) return false;
  const said = error.details.said?.toLowerCase() ?? '';
  const namesIt = SUBJECTS[subject].test(said) || said.split(/[^\w@.-]+/).includes(id.toLowerCase());
  return (namesIt && MISSING.test(said)) || (subject === 'account' && /^not regist\w*$/.test(said));
}

/** A read of accounts that a healthy service answers. Returns whether it did, and rejects with any other refusal. */
export async function controlRead(client: NeteaseClient, effect?: CallOptions['effect']): Promise<boolean> {
  const known = client.knownAccount;
  const accid = known ?? 'im-migrate';
  try {
    const { uinfos } = await client.call('user/getUinfos', { accids: [accid] }, { effect });
    return known ? itemsOf(uinfos).length > 0 : Array.isArray(uinfos);
  } catch (error) {
    if (known || !saysMissing(error, 'account', accid)) throw error;
    return true;
  }
}
