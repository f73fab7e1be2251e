// Reads what the schema declares of a column: its comment, and the values that an enum allows.

import { say } from '../../../lang/say.js';
import type { Role } from '../../../model/records.js';
import { type Field, type RecordKind, TIME_FIELDS } from '../../../model/records.js';
import { type Mappable, recordOf } from '../../mappable-fields.js';
import { parseComment } from '../../profile/comments.js';
import type { ColumnProfile } from '../../profile/profile.js';
import { distinct, variesWithin } from '../../profile/profile.js';
import { isPlaceholder } from '../../values/cell.js';
import { parseDate } from '../../values/dates.js';
import { roleWordOf, type Sense, standingOf } from '../../values/standing.js';
import { unqualified, valueWordOf } from '../../values/state-words.js';
import { commonWord, foldName, foldWord, readBoolean, readMuteWord } from '../../values/words.js';
import type { Wishes } from '../../wishes.js';
import { isAboutAlerts, muteSenseOf, senseOf } from '../names/column-sense.js';
import { isSecret, partsOf } from '../names/name-parts.js';
import { meaningOf } from '../names/spellings.js';
import { PLAIN_MEANINGS } from './bare-names.js';
import type { Column, Draft } from './draft.js';
import { fieldOf } from './watched-columns.js';

const NO_ROLES = { roleMap: new Map(), vendor: undefined };
/** Other words for one-to-one chats, such as "friend", count only beside a word for groups. */
const PLAINLY_DIRECT = /^(?:direct|directmessage|dm|p2p|c2c|onetoone|单聊|私聊)$/;
const TEXT_FIELD = /_name$|_avatar$|^name_card$|^introduction$|^announcement$/;
const ANY_GROUP = /^(?:group|groupchat|multi|群|群聊|群组|多人)(?:chat|聊天|会话)?$/;

function isUntold({ gone, direct, where, codes }: Column): boolean {
  return !(gone ?? direct ?? where ?? codes);
}

export function isAnyGroup(word: string): boolean {
  return ANY_GROUP.test(foldWord(word));
}

/** `is_mute` with the comment 免打扰 silences a member's alerts, and not the member. */
export function tellAlertsFromMutes(draft: Draft): void {
  for (const column of draft.free().filter(({ certain, bare }) => certain === 'muted_until' || bare === 'mute'))
    if (isAboutAlerts(column.comment ?? ''))
      Object.assign(column, { certain: undefined, bare: column.bare && 'quiet' });
}

/** The flag or the time of leaving that a comment names, where the column's own name says nothing. */
function standingByComment({ name, comment, cells }: Column, kind: RecordKind): Mappable | undefined {
  const { head, labels } = parseComment(comment);
  const [byName, sense] = [senseOf(name, kind), senseOf(head, kind)];
  if (byName.says !== 'nothing' || byName.parts.includes('elsewhere') || !sense.sure || sense.of !== kind)
    return undefined;
  const areFlags = distinct(cells).every((cell) => readBoolean(labels.get(cell) ?? cell) !== undefined);
  if (sense.says === 'gone') return areFlags || distinct(cells).every(isTime) ? 'deleted' : undefined;
  return areFlags && (sense.says === 'present' || kind === 'member') && sense.says !== 'rank'
    ? fieldOf(sense)
    : undefined;
}

function isTime(cell: string): unknown {
  return parseDate(cell) ?? /^(?:0|\d{10}|\d{13})$/.test(cell);
}

/** Only flags, text and times, whose values cannot be misread. `isSure`: only comments that mean one thing anywhere. */
export function bindByComment(draft: Draft, kind: RecordKind, isSure: boolean): void {
  for (const column of draft.free().filter(({ comment, certain, name }) => comment && !certain && !isSecret(name))) {
    const note = say('columns.note.byComment');
    const standing = !isSure && isUntold(column) && !column.bare && standingByComment(column, kind);
    if (standing && draft.bind(standing, column, note)) continue;
    const { certain, bare } = meaningOf(parseComment(column.comment).head);
    const target = certain ?? (isSure || column.bare || !bare ? undefined : PLAIN_MEANINGS[kind][bare]);
    const isByName = isSure && column.bare && PLAIN_MEANINGS[kind][column.bare] === target;
    if (!target || isByName || recordOf(target) !== kind || target === 'muted_until') continue;
    const values = distinct(column.cells);
    const fits = TIME_FIELDS.has(target)
      ? values.every(isTime)
      : TEXT_FIELD.test(target) && values.some((cell) => /\D/.test(cell));
    if (fits) draft.bind(target, column, note);
  }
}

/** The values that mark one-to-one chats, if the column tells those from groups in so many words. */
function directValuesOf({ name, cells, choices = [], comment }: Column, kind: RecordKind): string[] | undefined {
  const values = distinct([...cells, ...choices].map(foldWord));
  const { head, labels } = parseComment(comment);
  const subject =
    /^(?:is|是否为?)(.+?)(?:chat)?$/.exec(foldName(name))?.[1] ?? /^是否[为是]?(.+)/.exec(head)?.[1] ?? '';
  const marks = ANY_GROUP.test(subject) ? false : valueWordOf(subject) === 'direct' || undefined;
  const saysYes = (value: string): boolean | undefined => readBoolean(labels.get(value) ?? value);
  if (kind === 'group' && marks !== undefined && values.every((value) => saysYes(value) !== undefined)) {
    const usual = values.some((value) => /^(?:true|false)$/.test(value)) ? ['true', 'false'] : ['0', '1'];
    // Where one value is left empty, only the sizes of the groups show what that means.
    return cells.includes('') && values.length < 2 && !marks
      ? undefined
      : distinct([...usual, ...values]).filter((value) => saysYes(value) === marks);
  }
  if (marks === undefined && ![...partsOf(name), ...partsOf(head)].includes('kind')) return undefined;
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
  const isPlain = words.some(([, word]) => PLAINLY_DIRECT.test(foldWord(unqualified(word))));
  const hasOthers = words.some(([, word]) => !isDirect(word) && (isPlain || isGroup(word)));
  return (isExplained || isPlain) && isOfChats && hasOthers ? distinct(direct) : undefined;
}

export function markDirectChats(draft: Draft, kind: RecordKind): void {
  for (const column of kind === 'user'
    ? []
    : draft.columns.filter((one) => isUntold(one) && one.named.length === 0 && (!one.taken || one.certain))) {
    const values = directValuesOf(column, kind);
    if (values && !variesWithin(draft.cellsOf('group_id'), column.cells)) column.direct = new Set(values);
  }
}

function mutes(label: string): boolean {
  return muteSenseOf(label) === 'mutes' && !/^(?:未|不禁|非|un|not )/i.test(label);
}

/** 非管理员 is a plain member. */
function roleOfLabel(label: string): Role | undefined {
  return (
    roleWordOf(label) ??
    (/^(?:owner|admin)$/.test(roleWordOf(label.replace(/^(?:非|不是|non-?|not (?:an? )?)/i, '')) ?? '')
      ? 'member'
      : undefined)
  );
}

/** What a value that says nothing stands for. */
function plainStanding({ says }: Sense): string {
  return says === 'owner' || says === 'admin' ? 'member' : 'present';
}

/** What each label says of a member, a group or a user. Those that are not understood are left out. */
function standingsOf(labels: ReadonlyMap<string, string>, sense: Sense): Map<string, string> {
  const standings = [...labels].map(
    ([code, label]) =>
      [code, label, standingOf((sense.says === 'rank' && roleOfLabel(label)) || label, sense, {}, NO_ROLES)] as const,
  );
  const known = standings.filter(
    ([, label, standing]) => standing !== 'unclear' && !isPlaceholder(label) && !mutes(label),
  );
  return new Map(known.map(([code, , standing]) => [code, standing === 'silent' ? plainStanding(sense) : standing]));
}

/** What a column's codes stand for in a field: by its labels if all are understood, or as a right to speak. */
export function fieldCodesOf({ name, comment }: ColumnProfile, target: Mappable): Map<string, string> | undefined {
  const { head, labels } = parseComment(comment);
  const [on, off] = target === 'mute_all' ? ['members', 'none'] : ['yes', 'no'];
  const isMute = target === 'mute_all' || target === 'muted_until';
  const allows = isMute && muteSenseOf(`${name} ${head}`) === 'allows';
  const wordFor = (label: string): string | undefined => {
    const says = readBoolean(label);
    // What a yes means is the column's to say.
    if (!isMute)
      return (
        commonWord(target as Field, label) && (says === undefined ? commonWord(target as Field, label) : String(says))
      );
    const isMuted = says !== undefined ? says !== allows : muteSenseOf(label) ? mutes(label) : readMuteWord(label);
    return isMuted === undefined ? undefined : isMuted ? on : off;
  };
  const codes = labels.size > 0 || !allows ? [...labels] : ['0', '1', 'false', 'true'].map((code) => [code, code]);
  const words = codes.map(([code, label = '']) => [code, wordFor(label)]);
  return words.length > 1 && words.every(([, word]) => word) ? new Map(words as [string, string][]) : undefined;
}

/** A state of which one code is a mute gives that field too. Returns whether the column is such a state. */
function bindMutingState(draft: Draft, column: Column, kind: RecordKind, states: ReadonlyMap<string, string>): boolean {
  const muting = [...parseComment(column.comment).labels].flatMap(([code, label]) => (mutes(label) ? code : []));
  const [target, on, off] =
    kind === 'group' ? (['mute_all', 'members', 'none'] as const) : (['muted_until', 'yes', 'no'] as const);
  const plain = [...states].filter(([, word]) => /^(?:present|gone|dissolved)$/.test(word));
  const codes = new Map([
    ...plain.map(([code, word]) => [code, word.replace('present', off)] as const),
    ...muting.map((code) => [code, on] as const),
  ]);
  const isExplained = kind !== 'user' && muting.length > 0 && distinct(column.cells).every((cell) => codes.has(cell));
  if (!isExplained || !draft.bind(target, column, say('columns.note.byComment'))) return false;
  column.codes = codes;
  return true;
}

/** Takes a comment's codes where they explain every value, or where they contradict the column's name. */
export function readDeclaredCodes(draft: Draft, kind: RecordKind, { roleMap }: Wishes): void {
  for (const column of draft.columns) {
    const { head, labels } = parseComment(column.comment);
    const roles = [...labels.values(), ...(column.choices ?? [])].map(roleOfLabel);
    const listsRoles = kind === 'member' && new Set(roles).size > 1 && roles.every(Boolean);
    if (listsRoles && !column.taken && isUntold(column)) draft.bind('role', column, say('columns.note.declaresRoles'));
    const target = draft.bindings.find(({ index }) => index === column.index)?.target;
    const isFree = target === 'role' ? !column.codes : isUntold(column) && (target !== undefined || !column.taken);
    if (!isFree) continue;
    const values = distinct(column.cells).map(foldWord);
    const givesRank = target === 'role' || target === 'is_owner' || target === 'is_admin';
    if (target && recordOf(target) && !givesRank) {
      const codes = fieldCodesOf(column, target);
      if (values.every((value) => codes?.has(value))) column.codes = codes;
      continue;
    }
    const byName = senseOf(column.judgedAs ?? column.name, kind);
    const isVague = byName.says === 'nothing' && !byName.parts.includes('elsewhere');
    const sense = givesRank ? senseOf(target, kind) : isVague ? senseOf(head, kind) : byName;
    if (labels.size === 0 || !(givesRank || /^(?:rank|state|gone|present)$/.test(sense.says))) continue;
    const codes = standingsOf(labels, sense);
    for (const code of target === 'role' ? roleMap.keys() : []) codes.delete(code);
    if (sense.says === 'state' && !target && bindMutingState(draft, column, kind, codes)) continue;
    if (isVague && !target && [...codes.values()].some((word) => word !== 'present')) column.judgedAs = head;
    const unaided = (code: string): string =>
      standingOf(code, sense, {}, NO_ROLES).replace('dissolved', 'gone').replace('silent', plainStanding(sense));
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
