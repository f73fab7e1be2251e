// Finds nested keys, as in {"membership": {"state": "left"}}, that are treated like the record's own keys.

import { isContainer, type JsonObject, scalarText } from '../../containers/json/tree.js';
import { memoize } from '../../values/memoize.js';
import { roleWordOf } from '../../values/row-state.js';
import { valueWordOf } from '../../values/state-words.js';
import { foldName, readBoolean } from '../../values/words.js';
import { stateHintOf } from './column-meaning.js';
import { roleOfKey } from './json-keys.js';
import { partsOf } from './name-parts.js';
import { meaningOf } from './spellings.js';

const MOST_KEYS = 50;
/** Keys that only group other keys of the same record. */
const NEUTRAL =
  /^(?:member|group|user)?(?:membership|participant|participation|flags?|status|state|meta|metadata|attributes|attrs|properties|info|details?|lifecycle|moderation|audit|timestamps|dates)$/;

interface InnerKey {
  path: string;
  name: string;
  /** Set if the name alone does not show that the key matters. Tests whether a value does. */
  matters?: ((text: string) => boolean) | undefined;
}

function mayHoldState(key: string): boolean {
  if (NEUTRAL.test(foldName(key))) return true;
  const { certain, bare } = meaningOf(key);
  return (
    key.length < 30 &&
    !/\d/.test(key) &&
    !roleOfKey(key) &&
    bare !== 'creator' &&
    (!certain || certain.endsWith('_custom'))
  );
}

/** Other text may be a setting or another person. All numbers count, as they can show that 1 is an id and not a yes. */
const isFlagOrNumber = (text: string): boolean => readBoolean(text) !== undefined || /^\d+$/.test(text);
const isLeaving = (text: string): boolean => /^(?:gone|banned)$/.test(valueWordOf(text) ?? '');
const isRole = (text: string): boolean => roleWordOf(text) !== undefined;

function judge(key: string, inner: string): InnerKey | undefined {
  const isNeutral = NEUTRAL.test(foldName(key));
  const isRights = partsOf(key).includes('rank');
  // In {"status": {"value": "left"}} the outer key is the name.
  const name =
    isNeutral && /^(?:value|code|name|type)$/i.test(inner) && /stat/i.test(key)
      ? key
      : isNeutral || isRights
        ? inner
        : `${key}_${inner}`;
  const { says } = stateHintOf(name, 'member');
  const leads = says === 'owner' || says === 'admin';
  // Among permissions, `kick` is what a member may do.
  const counts = isRights
    ? leads && /^is|admin|owner|mod/i.test(inner)
    : isNeutral
      ? !/^(?:nothing|level|grade)$/.test(says)
      : says === 'gone';
  const path = `${key}.${inner}`;
  if (counts) return { path, name, matters: leads ? isFlagOrNumber : undefined };
  // Under any other key, a state may belong to a payment, so only a word for leaving or a role counts.
  const own = stateHintOf(inner, 'member');
  if (own.says === 'state') return { path, name, matters: isLeaving };
  return own.says === 'rank' && own.sure ? { path, name, matters: isRole } : undefined;
}

const judgeUnder = memoize((key) => (mayHoldState(key) ? memoize((inner) => judge(key, inner)) : undefined));

/** The paths under one key that may decide membership or role, each with the name used to infer its meaning. */
export function innerKeysOf(key: string, object: JsonObject): InnerKey[] {
  const judgeKey = object.keys.length <= MOST_KEYS && !object.open && judgeUnder(key);
  if (!judgeKey) return [];
  const found: InnerKey[] = [];
  for (const [index, inner] of object.keys.entries()) {
    const judged = judgeKey(inner);
    const value = object.values[index];
    if (judged && !isContainer(value) && (judged.matters?.(scalarText(value) ?? '') ?? true)) found.push(judged);
  }
  // An object with an id is another record, such as the person who sent the invitation.
  return found.length > 0 && object.has('id') && !NEUTRAL.test(foldName(key)) ? [] : found;
}
