import { memoize } from '../../values/memoize.js';
import { foldName } from '../../values/words.js';
import { kindNamedBy, meaningOf } from './spellings.js';
import { tableMeaningOf } from './table-meaning.js';

/** What a JSON key says about its value. */
export type KeyRole = 'wrapper' | 'group' | 'groups' | 'users' | 'members' | 'admins' | 'owner' | 'mutes' | 'aside';

const ROLES: readonly (readonly [KeyRole, RegExp])[] = [
  [
    'wrapper',
    /^(?:data|results?|response|body|payload|content|items|list|rows|records|entries|entities|values?|export|hits|nodes|source|数据|列表)$/,
  ],
  ['group', /^(?:(?:group|team|chat|room|channel)(?:info|chat)?|t?info)$/],
  [
    'groups',
    /^(?:(?:invalid|joined|super|all)?(?:group|team|chat|chatgroup|chatroom|room|channel|conversation)(?:s|list|infos|infolist|idlist|ids)|t?infos|mpims|群组?(?:列表)?)$/,
  ],
  ['users', /^(?:users?|user(?:list|infos?|ids)|usersinfo|uinfos|accounts|people|用户(?:列表)?)$/],
  ['mutes', /^(?:mutes|mutedmembers|mutelist)$/],
  ['members', /^(?:affiliations|membership|useridlist|群?成员)$/],
  [
    'aside',
    /^(?:meta|metadata|pagination|paging|params|links|responsemetadata|tids|invalidtids|failedlist|faccid|errors|schema|columns|index)$/,
  ],
];

const lookUp = memoize((key: string): KeyRole | undefined => {
  const name = foldName(key);
  const known = ROLES.find(([, pattern]) => pattern.test(name))?.[0];
  if (known) return known;
  const { certain } = meaningOf(key);
  if (certain === 'members' || certain === 'admins' || certain === 'owner') return certain;
  return /(?:members|memberlist|membersby(?:group|team)(?:id)?)$/.test(name) &&
    kindNamedBy(name) &&
    tableMeaningOf(key) !== 'other'
    ? 'members'
    : undefined;
});

export function roleOfKey(key: string): KeyRole | undefined {
  // Keys may be millions of ids, so skip those before the lookup.
  return key.length > 24 || /\d/.test(key) ? undefined : lookUp(key);
}
