// Infers what a table's rows are from its name and its column names.

import { memoize } from '../../values/memoize.js';
import { foldName } from '../../values/words.js';
import { type NamePart, partsOf } from './name-parts.js';
import { meaningOf } from './spellings.js';

export const NOT_IN_GROUP: readonly NamePart[] = [
  'leave',
  'kick',
  'ban',
  'delete',
  'dissolve',
  'pending',
  'asked',
  'off',
  'cancel',
];

/** Columns of messages, and columns of applications. Tested on folded names. */
const COLUMNS_OF_OTHERS = [
  /^(?:(?:msg|message|post|消息)(?:id|type|seq|content|text|body|time|类型|内容|时间)?|content|text|body|sen[dt](?:time|at|date)|内容|发送时间)$/,
  /^(?:(?:apply|application|request|req|申请)(?:id|reason|msg|message|status|编号|理由|原因|状态)|(?:handler?|处理)(?:result|msg|time|userid|结果|时间|人))$/,
];

export function nounsOf(name: string): NamePart[] {
  return partsOf(name).filter((part) => part !== 'filler' && part !== 'flag' && part !== 'id');
}

/** What a table's name says that its rows are. `other` is applications, block lists, messages and the like. */
export const tableMeaningOf = memoize((name: string): 'members' | 'admins' | 'owners' | 'other' | undefined => {
  const nouns = nounsOf(name);
  const last = nouns.at(-1);
  if (last === 'content' || nouns.some((part) => NOT_IN_GROUP.includes(part))) return 'other';
  const onlyGroups = nouns.slice(0, -1).every((part) => part === 'group');
  if (onlyGroups && (last === 'admin' || last === 'owner')) return `${last}s`;
  const joins = nouns.includes('group') && nouns.includes('user') && (last === 'user' || last === 'group');
  return last === 'member' || last === 'state' || joins ? 'members' : undefined;
});

/** Only a membership has a role, a time of joining or a name within the group. */
export function hasColumnsOfMembers(columns: readonly string[]): boolean {
  return columns.some((column) =>
    /^(?:role|is_owner|is_admin|join_time|name_card)$/.test(meaningOf(column).certain ?? ''),
  );
}

/** Whether the rows are messages or applications. A membership may have one such column, but not two. */
export function hasColumnsOfOthers(columns: readonly string[]): boolean {
  return (
    !hasColumnsOfMembers(columns) &&
    COLUMNS_OF_OTHERS.some((pattern) => columns.filter((column) => pattern.test(foldName(column))).length > 1)
  );
}
