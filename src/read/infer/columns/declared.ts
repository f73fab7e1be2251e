// Reads what the schema declares of a column: its comment, and the values that an enum allows.

import { say } from '../../../lang/say.js';
import { type Field, type RecordKind, TIME_FIELDS } from '../../../model/records.js';
import { type Mappable, recordOf } from '../../mappable-fields.js';
import { parseComment } from '../../profile/comments.js';
import { distinct, variesWithin } from '../../profile/profile.js';
import { isPlaceholder } from '../../values/cell.js';
import { parseDate } from '../../values/dates.js';
import { roleWordOf, type Sense, standingOf } from '../../values/standing.js';
import { valueWordOf } from '../../values/state-words.js';
import { commonWord, foldName, foldWord, readBoolean, readMuteWord } from '../../values/words.js';
import type { Wishes } from '../../wishes.js';
import { senseOf } from '../names/column-sense.js';
import { isSecret, partsOf } from '../names/name-parts.js';
import { meaningOf } from '../names/spellings.js';
import { PLAIN_MEANINGS } from './bare-names.js';
import type { Column, Draft } from './draft.js';

const NO_ROLES = { roleMap: new Map(), vendor: undefined };
const TEXT_FIELD = /_name$|_avatar$|^name_card$|^introduction$|^announcement$/;
const ANY_GROUP = /^(?:group|groupchat|multi|群|群聊|群组|多人)(?:chat|聊天|会话)?$/;

function isUntold({ gone, direct, where, codes }: Column): boolean {
  return !(gone ?? direct ?? where ?? codes);
}

/** Only text and times, whose values cannot be misread. `isSure`: only for a comment that means one thing anywhere. */
export function bindByComment(draft: Draft, kind: RecordKind, isSure: boolean): void {
  for (const column of draft.free().filter(({ comment, certain, name }) => comment && !certain && !isSecret(name))) {
    const { certain, bare } = meaningOf(parseComment(column.comment).head);
    const target = certain ?? (isSure || column.bare || !bare ? undefined : PLAIN_MEANINGS[kind][bare]);
    const isByName = isSure && column.bare && PLAIN_MEANINGS[kind][column.bare] === target;
    if (!target || isByName || recordOf(target) !== kind || target === 'muted_until') continue;
    const areTimes = distinct(column.cells).every((cell) => parseDate(cell) ?? /^(?:0|\d{10}|\d{13})$/.test(cell));
    const isText = distinct(column.cells).some((cell) => /\D/.test(cell));
    if (TIME_FIELDS.has(target) ? areTimes : TEXT_FIELD.test(target) && isText)
      draft.bind(target, column, say('columns.note.byComment'));
  }
}

/** The values that mark one-to-one chats, if the column tells those from groups in so many words. */
function directValuesOf({ name, cells, choices = [], comment }: Column, kind: RecordKind): string[] | undefined {
  const values = distinct([...cells, ...choices].map(foldWord));
  const { head, labels } = parseComment(comment);
  const subject =
    /^(?:is|是否为?)(.+?)(?:chat)?$/.exec(foldName(name))?.[1] ?? /^是否[为是]?(.+)/.exec(head)?.[1] ?? '';
  const marks = ANY_GROUP.test(subject) ? false : valueWordOf(subject) === 'direct' || undefined;
  if (kind === 'group' && marks !== undefined && values.every((value) => readBoolean(value) !== undefined)) {
    const usual = values.some((value) => /^(?:true|false)$/.test(value)) ? String(marks) : String(Number(marks));
    return distinct([usual, ...values.filter((value) => readBoolean(value) === marks)]);
  }
  if (![...partsOf(name), ...partsOf(head)].includes('kind')) return undefined;
  const words = [...values.map((value) => [value, value] as const), ...labels];
  const hasGroups = words.some(([, word]) => ANY_GROUP.test(foldWord(word)));
  // Beside "group", "private" and "user" are no kinds of group.
  const isDirect = (word: string): boolean =>
    valueWordOf(word) === 'direct' || (hasGroups && /^(?:private|user|person|用户)$/i.test(word));
  const isGroup = (word: string): unknown =>
    ANY_GROUP.test(foldWord(word)) || valueWordOf(word) === 'thing' || commonWord('group_type', word);
  const direct = words.flatMap(([value, word]) => (isDirect(word) ? value : []));
  const isExplained = distinct(cells.map(foldWord)).every((value) =>
    [value, labels.get(value) ?? ''].some((word) => isDirect(word) || isGroup(word)),
  );
  // On a member's row, "user" and "group" say what the member is.
  const isOfChats =
    kind === 'group' ? hasGroups || direct.length > 0 : words.some(([, word]) => valueWordOf(word) === 'direct');
  return isExplained && isOfChats && words.some(([, word]) => !isDirect(word) && isGroup(word))
    ? distinct(direct)
    : undefined;
}

export function markDirectChats(draft: Draft, kind: RecordKind): void {
  for (const column of kind === 'user'
    ? []
    : draft.columns.filter((one) => isUntold(one) && one.named.length === 0 && (!one.taken || one.certain))) {
    const values = directValuesOf(column, kind);
    if (values && !variesWithin(draft.cellsOf('group_id'), column.cells)) column.direct = new Set(values);
  }
}

/** What each label says of a member, a group or a user. Those that are not understood are left out. */
function standingsOf(labels: ReadonlyMap<string, string>, sense: Sense): Map<string, string> {
  const standings = [...labels].map(([code, label]) => [code, label, standingOf(label, sense, {}, NO_ROLES)] as const);
  const known = standings.filter(([, label, standing]) => standing !== 'unclear' && !isPlaceholder(label));
  return new Map(known.map(([code, , standing]) => [code, standing === 'silent' ? 'present' : standing]));
}

/** Each label as a value of the field, if all of them are one. */
export function fieldCodesOf(labels: ReadonlyMap<string, string>, target: Mappable): Map<string, string> | undefined {
  const muted = (label: string): string | undefined => ({ true: 'yes', false: 'no' })[String(readMuteWord(label))];
  const words = [...labels].map(([code, label]) => [
    code,
    target === 'muted_until' ? muted(label) : commonWord(target as Field, label),
  ]);
  return words.length > 1 && words.every(([, word]) => word) ? new Map(words as [string, string][]) : undefined;
}

/** Takes a comment's codes where they explain every value, or where they contradict the column's name. */
export function readDeclaredCodes(draft: Draft, kind: RecordKind, { roleMap }: Wishes): void {
  for (const column of draft.columns) {
    const { head, labels } = parseComment(column.comment);
    const roles = [...labels.values(), ...(column.choices ?? [])].map(roleWordOf);
    const listsRoles = kind === 'member' && new Set(roles).size > 1 && roles.every(Boolean);
    if (listsRoles && !column.taken && isUntold(column)) draft.bind('role', column, say('columns.note.declaresRoles'));
    const target = draft.bindings.find(({ index }) => index === column.index)?.target;
    const isFree = target === 'role' ? !column.codes : isUntold(column) && (target !== undefined || !column.taken);
    if (labels.size === 0 || !isFree) continue;
    const values = distinct(column.cells).map(foldWord);
    if (target && recordOf(target) && target !== 'role') {
      const codes = fieldCodesOf(labels, target);
      if (values.every((value) => codes?.has(value))) column.codes = codes;
      continue;
    }
    const byName = senseOf(column.judgedAs ?? column.name, kind);
    const isVague = byName.says === 'nothing' && !byName.parts.includes('elsewhere');
    const sense = target === 'role' ? senseOf('role', kind) : isVague ? senseOf(head, kind) : byName;
    if (!/^(?:rank|state|gone|present)$/.test(sense.says)) continue;
    const codes = standingsOf(labels, sense);
    for (const code of target === 'role' ? roleMap.keys() : []) codes.delete(code);
    if (isVague && !target && [...codes.values()].some((word) => word !== 'present')) column.judgedAs = head;
    const unaided = (code: string): string => standingOf(code, sense, {}, NO_ROLES).replace('dissolved', 'gone');
    const contradicts = [...codes].some(
      ([code, word]) => ![word.replace('dissolved', 'gone'), 'unclear'].includes(unaided(code)),
    );
    // A comment such as "1 = deleted" leaves the other value to the name.
    for (const code of contradicts || codes.size === 0 ? [] : ['0', '1'])
      if (!labels.has(code) && unaided(code) !== 'unclear') codes.set(code, unaided(code));
    // Codes in a user's state stop no run, unless they are known to matter.
    const explains =
      values.every((value) => codes.has(value)) && (kind !== 'user' || (codes.size > 1 && codes.size >= labels.size));
    if (codes.size > 0 && (explains || contradicts) && (target || !isVague || column.judgedAs)) column.codes = codes;
  }
}
