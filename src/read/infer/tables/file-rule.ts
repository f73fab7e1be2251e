// The rule for whole files of group and user ids. They are tables too, but people name files more freely.
import { partsOf } from '../names/name-parts.js';
import {
  hasColumnsOfMembers,
  hasColumnsOfOthers,
  kindOfTable,
  type NamedTable,
  NOT_IN_GROUP,
  nounsOf,
  tableSense,
} from './table-rule.js';

export interface MemberFile extends NamedTable {
  /** A column says which rows are members. */
  hasStates: boolean;
}

/** These say as much about how a file was made as about its rows. */
const WEAK_WORD = /histor|log|event|session|file|application.|日志/i;
/** What people call a further part of one list. */
const PART_NAME =
  /^(?:[^\p{L}]|extra|more|new|added|additional|rest|other|part|page|batch|chunk|delta|export|data|input|stdin|copy|补充|新增|副本|导出|\b[a-z]\b)*$/iu;

/** As `group_apply`, `blacklist` and `former_members`: every word is known, and none is weak. */
function isPlainlyOthers({ name, hasStates }: MemberFile): boolean {
  const nouns = nounsOf(name);
  const [first = 'unknown', last = 'unknown'] = [nouns[0], nouns.at(-1)];
  if (nouns.includes('unknown') || WEAK_WORD.test(name)) return false;
  const isOfGroups = nouns.includes('group') || /群|list$|名单/i.test(name);
  if (isOfGroups && (last === 'asked' || last === 'ban' || last === 'content')) return true;
  if (hasStates || partsOf(name).includes('flag')) return false;
  const isKindOfMember = /members$|成员$/i.test(name) && nouns.length <= 2 && NOT_IN_GROUP.includes(first);
  return isKindOfMember || (isOfGroups && last !== 'dissolve' && NOT_IN_GROUP.includes(last));
}

function isSuspect(file: MemberFile): boolean {
  return tableSense(file.name) === 'other' || (tableSense(file.name) === undefined && hasColumnsOfOthers(file.columns));
}

/** `others` are the run's other tables and lists of group and user ids. */
export function isFileInDoubt(file: MemberFile, others: readonly MemberFile[]): boolean {
  const sense = tableSense(file.name);
  if (sense === 'members' && kindOfTable(file) === 'earlier')
    return others.some((other) => tableSense(other.name) === 'members' && kindOfTable(other) === 'plain');
  if (sense !== undefined && sense !== 'other') return false;
  if (hasColumnsOfOthers(file.columns) || isPlainlyOthers(file)) return true;
  if (sense === 'other')
    return others.some((other) => !isSuspect(other) && !/^(?:admins|owners)$/.test(tableSense(other.name) ?? ''));
  const saysNothing =
    PART_NAME.test(file.name) || nounsOf(file.name).every((noun) => noun === 'group' || noun === 'user');
  return (
    !saysNothing && !hasColumnsOfMembers(file.columns) && others.some(({ name }) => tableSense(name) === 'members')
  );
}
