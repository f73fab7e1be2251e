import { createHash } from 'node:crypto';
import { say } from '../lang/say.js';
import type { IdRules } from '../model/capabilities.js';
import { type CheckContext, type CheckedRecord, flag, flagRepairable, type Note } from './context.js';

const HASH_DIGITS = 20;
/** Matches every id that `replacementId` can give, in either case. */
export const LIKE_REPLACEMENT = new RegExp(`_[0-9a-f]{${HASH_DIGITS}}$`, 'i');

/**
 * An id that every target accepts. It depends only on the source id, so every run and machine gives the same one,
 * unless that one is taken. This is a stored format.
 */
export function replacementId(key: string, isTaken: (id: string) => boolean = () => false): string {
  const stem = key.replace(/[^A-Za-z0-9]/g, '').slice(0, 10) || 'id';
  for (let salt = 0; ; salt++) {
    const hash = createHash('sha256').update(salt === 0 ? key : `${salt}\n${key}`);
    const id = `${stem.toLowerCase()}_${hash.digest('hex').slice(0, HASH_DIGITS)}`;
    if (!isTaken(id)) return id;
  }
}

export interface IdRequest {
  field: 'user_id' | 'group_id';
  key: string;
  /** The id that the key gets if it is accepted and not taken. */
  natural: string;
  rules: IdRules;
  /** The other source id that has `natural`. */
  holder: string | undefined;
  replacement(): string;
}

/** The target's id for a new user or group. */
export function chooseId(context: CheckContext, record: CheckedRecord<unknown>, request: IdRequest): string {
  const { field, key, natural, rules, holder } = request;
  const { title } = context.capabilities;
  const accepted = rules.accepted.test(natural);
  if (accepted && holder === undefined) {
    if (rules.usual && !rules.usual.test(natural)) {
      const message = say('checks.ids.unusual', { id: key, vendor: title });
      flag(context.ledger, record, 'warning', { code: 'id-unusual', message, field, value: key });
    }
    return natural;
  }
  const id = request.replacement();
  const note: Note =
    accepted && holder !== undefined
      ? {
          code: 'id-collision',
          message: say('checks.ids.collision', { id: key, other: holder, natural, vendor: title }),
        }
      : { code: 'id-refused', message: say('checks.ids.refused', { vendor: title, id: key, rule: rules.rule }) };
  flagRepairable(context, 'ids', record, { ...note, field, value: key }, say('checks.ids.replaced', { id }));
  return id;
}
