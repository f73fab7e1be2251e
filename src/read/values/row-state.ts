// Interprets one value as a membership state or a role, given the hint for its column.

import type { RecordKind, Role } from '../../model/records.js';
import { nowSeconds } from '../../model/values.js';
import { toModel, type Vocabulary } from '../../model/vocabulary.js';
import { isPlaceholder } from './cell.js';
import type { ContactHint, ContactRowState } from './contact-states.js';
import { localSeconds, parseDate } from './dates.js';
import type { MessageHint, MessageWord } from './message-states.js';
import { unqualified, valueWordOf } from './state-words.js';
import { commonWord, foldWord, readBoolean } from './words.js';
import { DAY } from './zone.js';

/** What a column's name says about membership and roles. */
export interface StateHint {
  /**
   * The kind of column. `gone`, `present`, `owner` and `admin` are flags, named for what a yes means. A `state` or a
   * `rank` (role) holds words or codes. A `level` or a `grade` may be a role, a score, a job title or a serial number.
   */
  says: 'gone' | 'present' | 'owner' | 'admin' | 'state' | 'rank' | 'level' | 'grade' | 'nothing';
  /** The name leaves no doubt, so a plain yes or no is read without asking. */
  sure: boolean;
  /** The record that the column describes. A flat row can describe a user, a group and a member. */
  of: RecordKind;
  parts: readonly string[];
  /** The part of the name that decided `says`. */
  topic?: string | undefined;
  /** It holds who removed a record, or why, so any value means that the record is gone. */
  isTrace?: true;
  /** Set on a row of friends or blocks. */
  contact?: ContactHint;
  /** Set on the row of a message. */
  message?: MessageHint;
}

/** Whether the column is free text about a member, in which only words for leaving matter. */
export function isRemark({ of, parts }: StateHint): boolean {
  return of === 'member' && parts.includes('remark');
}

/** What a value says. `dated`: a time of leaving, which a flag can override. `silent`: nothing. `unclear`: unknown. */
export type RowState =
  Role | ContactRowState | MessageWord | 'dissolved' | 'direct' | 'dated' | 'deactivated' | 'silent' | 'unclear';

/** What the options say about a column. Values are folded. */
export interface StateOptions {
  gone?: ReadonlySet<string> | undefined;
  direct?: ReadonlySet<string> | undefined;
  codes?: ReadonlyMap<string, string> | undefined;
  /** It is the column of roles, by `--map` or by its spelling. */
  isRole?: boolean;
  /** It also provides a field, so a value that is not a state belongs to that field. */
  givesField?: boolean;
}

export interface RoleWords {
  roleMap: ReadonlyMap<string, Role>;
  vendor: Vocabulary | undefined;
}

const ROLES_HIGHEST_FIRST: readonly RowState[] = ['gone', 'owner', 'admin', 'unclear', 'member'];
const STATES_BY_PRIORITY: readonly RowState[] = [
  'dissolved',
  'gone',
  'unclear',
  'deactivated',
  'owner',
  'admin',
  'member',
  'present',
];

export function isCode(text: string): boolean {
  return /^(?:-?\d{1,3}|[a-z])$/.test(foldWord(text)) || readBoolean(text) !== undefined;
}

/** The words that `values` takes for a state or a role. */
function isStateWord(word: string): boolean {
  return /^(?:gone|dissolved|direct|present|deactivated|owner|admin|member)$/.test(word);
}

export function roleWordOf(text: string): Role | undefined {
  return (commonWord('role', text) ?? commonWord('role', unqualified(text))) as Role | undefined;
}

/** The time in seconds, read once as day-month and once as month-day. */
function readingsOf(text: string): (number | undefined)[] {
  const date = parseDate(text);
  if (date) return (['dmy', 'mdy'] as const).map((order) => localSeconds(date, order));
  const unix = /^\d{10}(?=(?:\d{3})*(?:\.|$))/.exec(text)?.[0];
  return unix ? [Number(unix), Number(unix)] : [];
}

/** The time in seconds. Undefined if the text is neither a date nor a Unix time. */
export function timeIn(text: string): number | undefined {
  return readingsOf(text).find(Boolean);
}

/** Whether one time is later than another, however they are read. Times in different forms may differ in their zones. */
export function isSurelyLater(text: string, than: string): boolean {
  const others = readingsOf(than);
  const gaps = readingsOf(text).flatMap((time, at) => (time && others[at] ? time - others[at] : []));
  return gaps.length > 0 && gaps.every((gap) => gap > (text.length === than.length ? 0 : DAY));
}

/** Whether the time is in the past. False for a database's zero time, and undefined if the text is not a time. */
function isPastTime(text: string, { parts }: StateHint): boolean | undefined {
  if (/^[+-]?infinity$/i.test(text)) return false;
  const soon = nowSeconds() + DAY;
  const date = parseDate(text);
  if (date) {
    // Where the day and the month cannot be told apart, the earlier reading counts.
    const readings = (['dmy', 'mdy'] as const).map((order) => localSeconds(date, order) ?? Infinity);
    return date.year > 1970 && (Math.min(...readings) < soon || readings.every((time) => time === Infinity));
  }
  // Unix times are ten digits of seconds, with or without finer ones.
  if (/^\d{9,}/.test(text)) return Number(/^\d{9,10}/.exec(text)?.[0]) < soon || !/^(?:\d{3})*\d{10}$/.test(text);
  return parts.includes('time') && /^-?[\d.]+$/.test(text) ? Number(text) > 0 : undefined;
}

function fromWord(text: string, { of }: StateHint): RowState | undefined {
  const word = valueWordOf(text);
  if (word === 'present') return 'present';
  if (word === 'harmless') return 'silent';
  if (word === 'deleted') return 'gone';
  if (word === 'thing' || word === 'person' || word === 'direct' || word === undefined) return undefined;
  if (of === 'user') return word === 'off' || word === 'banned' ? 'deactivated' : 'silent';
  if (word === 'dissolved') return 'dissolved';
  return of === 'member' && word !== 'off' ? 'gone' : 'unclear';
}

function fromFlag(text: string, hint: StateHint): RowState {
  const { says, sure, of, topic } = hint;
  const barsUser = topic !== 'pending' && topic !== 'asked';
  const mayErase = topic === 'delete' || topic === 'dissolve' || topic === 'cancel';
  const doubt = of !== 'user' || mayErase ? 'unclear' : barsUser ? 'deactivated' : 'silent';
  if (hint.isTrace) return text === '-1' || readBoolean(text) === false ? 'silent' : sure ? 'dated' : doubt;
  const isTime = isPastTime(text, hint);
  if (isTime !== undefined) {
    // Every member was once invited, or applied.
    if (!isTime || topic === 'asked') return 'silent';
    return says === 'present' ? 'present' : sure ? 'dated' : doubt;
  }
  const yes = readBoolean(text);
  if (yes !== undefined) return yes === (says === 'present') ? 'present' : sure ? 'gone' : doubt;
  return fromWord(text, hint) ?? (sure || (isCode(text) && of !== 'user') ? 'unclear' : 'silent');
}

function itemsOf(list: string): string[] {
  return list.split(/[,;|，；、[\]{}"']+/).flatMap((item) => item.trim() || []);
}

/** The items of a list such as a MySQL `SET`. In {"banned": false}, the word is a key, not a state. */
function statesIn(text: string): string[] {
  return text.includes(':') ? [text] : itemsOf(text);
}

export function listsAny(text: string, words: readonly string[]): boolean {
  const states = statesIn(text);
  return states.length > 1 && states.some((state) => words.includes(valueWordOf(state) ?? ''));
}

/** Reads one state, or a list in which the state with the highest priority wins. */
function fromStates(text: string, hint: StateHint): RowState {
  const states = statesIn(text).map(
    (word) => fromWord(word, hint) ?? (hint.of === 'member' ? roleWordOf(word) : undefined) ?? 'unclear',
  );
  // In `invited,joined` and `left,rejoined`, either state may have replaced the other.
  if (states.includes('gone') && (states.includes('present') || states.includes('unclear'))) return 'unclear';
  return STATES_BY_PRIORITY.find((state) => states.includes(state)) ?? 'silent';
}

/** Reads one role, or a list in which the highest role wins. */
function fromRoles(text: string, hint: StateHint, { roleMap, vendor }: RoleWords, isRole: boolean): RowState {
  const one = (word: string): RowState | undefined => {
    const role = roleMap.get(foldWord(word)) ?? (vendor && toModel(vendor, 'role', word)) ?? roleWordOf(word);
    const state = role ? undefined : fromWord(word, hint);
    return (role as Role | undefined) ?? (state === 'gone' ? state : undefined);
  };
  // In XMPP, the affiliation "none" means "not a member".
  const whole = one(text) ?? (isPlaceholder(text) && (isRole || !/none/i.test(text)) ? 'silent' : undefined);
  if (whole) return whole;
  // Spaces can separate roles too, but "former owner" is not an owner.
  const words = itemsOf(text).flatMap((item) =>
    !one(item) && item.split(/\s+/).every(one) ? item.split(/\s+/) : item,
  );
  const states = words.map((word) => one(word) ?? roleMap.get('*') ?? 'unclear');
  return ROLES_HIGHEST_FIRST.find((state) => states.includes(state)) ?? 'silent';
}

function fromName(text: string, hint: StateHint, roles: RoleWords, isRole: boolean): RowState {
  const { says, sure } = hint;
  if (says === 'rank' && sure) return fromRoles(text, hint, roles, isRole);
  if (isPlaceholder(text)) return says === 'state' && /none/i.test(text) ? 'unclear' : 'silent';
  if (says === 'gone' || says === 'present') return fromFlag(text, hint);
  if (says === 'state') return fromStates(text, hint);
  if (says !== 'owner' && says !== 'admin') return 'unclear';
  const yes = readBoolean(text);
  if (yes !== undefined) return !yes ? 'silent' : sure ? says : 'unclear';
  return (sure && (commonWord('role', text) as Role | undefined)) || 'unclear';
}

/** The state that a value gives. Options win over the column's name and the value's own word. */
export function rowStateOf(
  given: string,
  hint: StateHint,
  { gone, direct, codes, isRole = false, givesField }: StateOptions = {},
  roles: RoleWords = { roleMap: new Map(), vendor: undefined },
): RowState {
  const folded = foldWord(given);
  if (direct?.has(folded) || (given !== '' && direct?.has('*'))) return 'direct';
  if (gone && [given, ...statesIn(given)].some((state) => gone.has(foldWord(state)))) return 'gone';
  const code = codes?.get(folded) ?? (given === '' ? undefined : codes?.get('*'));
  if (code !== undefined && isStateWord(code)) return code as RowState;
  if (!gone && (givesField || (direct && !/^(?:gone|present|state)$/.test(hint.says)))) return 'silent';
  if (code !== undefined) return fromName(code, { ...hint, sure: true }, roles, isRole);
  if (given === '') return 'silent';
  const state = fromName(given, hint, roles, isRole);
  if (hint.says === 'rank' || hint.says === 'owner' || hint.says === 'admin') {
    return gone && state === 'unclear' && !hint.sure ? 'present' : state;
  }
  if (gone && hint.says === 'state' && state === 'unclear' && listsAny(given, ['gone', 'banned', 'deleted']))
    return 'gone';
  // Once options explain some codes, 1 is not assumed to mean yes.
  if (gone) return isCode(given) || state === 'unclear' ? 'present' : state;
  return codes && isCode(given) ? 'unclear' : state;
}
