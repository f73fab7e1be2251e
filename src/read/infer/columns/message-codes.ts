// Finds and decodes the columns that say where a message went (its route), what it contains and whether it is shown.

import type { WatchedColumn } from '../../mapping.js';
import { parseComment } from '../../profile/comments.js';
import { distinct } from '../../profile/profile.js';
import {
  codeOf,
  isEmptyId,
  isMark,
  isRoute,
  isWithdrawal,
  type MessageHint,
  type MessageWord,
  messageStateOf,
  messageWordOf,
} from '../../values/message-states.js';
import { isLink, typeOfLink, unwrapped } from '../../values/payloads.js';
import { foldWord, readBoolean } from '../../values/words.js';
import { FLAGS, namesSenderKind, OTHER_STATE, rankAs, routeNamed } from '../names/message-names.js';
import { partsOf, wordsOf } from '../names/name-parts.js';
import type { DraftColumn, MappingDraft } from './draft.js';
import { type MessageLinks, pairsIn } from './message-destinations.js';
import { asStateHint, fallbackHintFor } from './message-fallbacks.js';
import {
  isLikelyGroups,
  looksLikeGroups,
  looksLikePeople,
  provenRoute,
  type RecordLookups,
  receiversOf,
} from './message-routes.js';

const MOST_CODES = 12;
const MOST_ROUTES = 4;

type Codes = Map<string, string>;
type Likely = Record<string, MessageWord>;

type Named = Pick<DraftColumn, 'name' | 'comment'>;

const wordsIn = ({ name, comment }: Named): string[] =>
  [name, parseComment(comment).head].map((one) => wordsOf(one).join(' '));

export function flagOf(column: Named): MessageHint['marks'] {
  const [name = '', head = ''] = wordsIn(column);
  const marksOf = (words: string): MessageHint['marks'] =>
    OTHER_STATE.test(words) ? undefined : FLAGS.find(([pattern]) => pattern.test(words))?.[1];
  return marksOf(name) ?? (head.startsWith('是否') ? marksOf(head) : undefined);
}

/** The meanings of a column's labels, enum values and sampled values, and of the codes that options give it. */
function wordsDeclaredBy({ comment, choices = [], cells, codes }: DraftColumn): (MessageWord | undefined)[] {
  const values = distinct(cells.map(codeOf));
  const shown = values.length <= MOST_CODES && !values.includes('*') && !values.includes('?') ? values : [];
  return [...parseComment(comment).labels.values(), ...choices, ...shown, ...(codes?.values() ?? [])].map((word) =>
    word === 'direct' ? 'private' : messageWordOf(word),
  );
}

/** The indexes of the sampled rows, grouped by code. */
function rowsByCode({ cells, where }: DraftColumn): Map<string, Set<number>> {
  const rows = new Map<string, Set<number>>();
  for (const [row, cell] of cells.entries()) {
    const code = foldWord(codeOf(cell));
    if (where?.has(code) ?? true) rows.set(code, (rows.get(code) ?? new Set()).add(row));
  }
  return rows;
}

function isNamedAs(part: 'route' | 'type', { name, comment }: DraftColumn): boolean {
  return [name, parseComment(comment).head].some((one) => rankAs(part, one) >= 0);
}

/** Whether the receivers of one code look like groups. If so, even a bare `type` may be the route. */
function separatesReceivers(
  draft: MappingDraft,
  column: DraftColumn,
  receiver: DraftColumn,
  known: RecordLookups,
): boolean {
  const seen = [...rowsByCode(column).values()].map((rows) =>
    receiversOf(
      pairsIn(draft, receiver, (row) => rows.has(row)),
      known,
    ),
  );
  const isGroups = seen.map((one) => looksLikeGroups(one) || provenRoute(one) === 'group');
  // A type column with one code in the sample may have a second one in later rows.
  return (seen.length > 1 || isNamedAs('type', column)) && seen.length <= MOST_ROUTES && isGroups.includes(true);
}

/** The column that distinguishes group messages from private ones. `receiver` may hold both groups and people. */
export function routeColumnOf(
  draft: MappingDraft,
  receiver: DraftColumn | undefined,
  links: MessageLinks,
): DraftColumn | undefined {
  const free = draft.free().filter(({ name }) => !namesSenderKind(name));
  const isCoded = (column: DraftColumn): boolean => isNamedAs('type', column) || partsOf(column.name).includes('kind');
  const saysRoute = (column: DraftColumn): boolean => {
    const words = wordsDeclaredBy(column);
    if (words.includes('text') && !(words.includes('private') && words.includes('group'))) return false;
    return isCoded(column) || column.codes ? words.some(isRoute) : words.includes('group') && words.includes('private');
  };
  const isOpaque = (column: DraftColumn): boolean =>
    column !== receiver &&
    (isCoded(column) || column.cells.every((cell) => cell.length <= 3)) &&
    !wordsDeclaredBy(column).some(Boolean) &&
    !flagOf(column) &&
    !/content|media|内容/i.test(column.name) &&
    !OTHER_STATE.test(column.name.toLowerCase());
  // If a name or a foreign key says what the receivers are, values that look like group ids are a coincidence.
  const isOpen =
    receiver &&
    !receiver.references &&
    !routeNamed(draft.table) &&
    !links.hasGroupMessages &&
    rankAs('recipient', receiver.name) < 0;
  const separating = isOpen
    ? free.filter((column) => isOpaque(column) && separatesReceivers(draft, column, receiver, links.known))
    : [];
  return (
    free.find(({ direct }) => direct) ??
    free.find(saysRoute) ??
    free.find((column) => isRoute(flagOf(column)?.[0]) || isNamedAs('route', column)) ??
    separating.find(isCoded) ??
    separating[0]
  );
}

/** Adds the route codes that the sample proves to `codes`. Returns proposals for the others. */
function explainRoutes(
  draft: MappingDraft,
  column: DraftColumn,
  open: Map<string, Set<number>>,
  known: RecordLookups,
  codes: Codes,
): Likely {
  const [group, person] = [draft.columnOf('group_id'), draft.columnOf('recipient_id')];
  const place = group ?? person;
  if (!place) return {};
  const isFilled = (one: DraftColumn | undefined, rows: Set<number>): boolean[] =>
    [...rows].map((row) => !isEmptyId(one?.cells[row] ?? ''));
  const receivers = (rows: Iterable<number>, wanted = new Set(rows)): ReturnType<typeof receiversOf> =>
    receiversOf(
      pairsIn(draft, place, (row) => wanted.has(row)),
      known,
    );
  const seen = [...open].map(([code, rows]) => ({ code, rows, own: receivers(rows) }));
  for (const { code, rows, own } of seen) {
    const [inGroup, toPerson] = [isFilled(group, rows), isFilled(person, rows)];
    if (group === person) {
      if (provenRoute(own) === 'private') codes.set(code, 'private');
    } else if (!inGroup.includes(true)) codes.set(code, 'private');
    else if (person ? !toPerson.includes(true) : rowsByCode(column).size === 1 && own.nonMembers === 0)
      codes.set(code, 'group');
  }
  const isPrivate = (code: string): boolean => codes.get(code) === 'private' || Boolean(column.direct?.has(code));
  const people = receivers([...rowsByCode(column)].flatMap(([code, rows]) => (isPrivate(code) ? [...rows] : [])));
  const left = seen.filter(({ code }) => !codes.has(code));
  for (const { code, own } of left) {
    // If `--direct` leaves one other code, that code means "group", unless its receivers contradict it.
    const isTheOther = column.direct !== undefined && seen.length === 1 && own.notGroups <= own.groups;
    if (isTheOther || (group === person && provenRoute(own, people) === 'group')) codes.set(code, 'group');
  }
  const doubted = left.filter(({ code }) => !codes.has(code));
  const hasGroups = [...codes.values()].includes('group');
  const rest = doubted.filter(({ own }) => !looksLikePeople(own));
  const likely = doubted.flatMap(({ code, own }): [string, MessageWord][] => {
    if (looksLikePeople(own)) return [[code, 'private']];
    const isOnlyGroups =
      !hasGroups && rest.length === 1 && (people.pairs > 0 || doubted.length > 1) && own.notGroups === 0;
    return isOnlyGroups && isLikelyGroups(own) ? [[code, 'group']] : [];
  });
  return Object.fromEntries(likely);
}

/** Infers type codes: the most common one is text if it holds words, and a code with only image links is an image. */
function explainTypes(draft: MappingDraft, column: DraftColumn, open: Map<string, Set<number>>, codes: Codes): Likely {
  const [texts, links] = [draft.columnOf('text') ?? draft.columnOf('payload'), draft.cellsOf('media_url')];
  const [commonest] = [...rowsByCode(column)].sort((a, b) => b[1].size - a[1].size)[0] ?? [];
  const hasText = wordsDeclaredBy(column).includes('text');
  const likely: Likely = {};
  for (const [code, rows] of open) {
    const kinds = [...rows].flatMap((row): MessageWord[] => {
      const cell = texts?.cells[row] ?? '';
      const { text = '', media_url = links[row] } = unwrapped(cell) ?? { text: cell };
      const link = media_url || (isLink(text) && typeOfLink(text) ? text : undefined);
      return link ? [typeOfLink(link) ?? 'file'] : text ? ['text'] : [];
    });
    const words = kinds.filter((kind) => kind === 'text').length;
    const [kind = 'other'] = kinds;
    if (words * 2 > kinds.length) {
      if (code === commonest && !hasText) codes.set(code, 'text');
    } else if (kinds.length > 0 && words === 0) codes.set(code, kinds.every((one) => one === kind) ? kind : 'file');
    else if (kinds.length === 0) likely[code] = 'other';
  }
  return likely;
}

function messageHintOf(draft: MappingDraft, column: DraftColumn): MessageHint | undefined {
  const target = draft.targetOf(column);
  const marks = flagOf(column);
  if (target === 'chat_type') return { tells: 'route', marks: isRoute(marks?.[0]) ? marks : undefined };
  if (target === 'message_type') return { tells: 'type' };
  if (target === 'deleted' || target === 'recalled') return { tells: 'flag', marks: [target, 'present'] };
  if (target === 'valid') return { tells: 'flag', marks: ['present', 'deleted'] };
  const isExplained = Boolean(column.gone ?? column.codes ?? column.direct);
  if (target || (column.taken && !isExplained)) return undefined;
  const words = wordsDeclaredBy(column);
  if (marks) return { tells: 'flag', marks };
  if (namesSenderKind(column.name)) return isExplained || words.some(isWithdrawal) ? { tells: 'state' } : undefined;
  const [name = '', head = ''] = wordsIn(column);
  const isState = /stat(?:e|us)$|状态$|^flag$/.test(name) && !OTHER_STATE.test(name) && !/已读|read/.test(head);
  const isCoded = isState || isNamedAs('type', column) || column.comment !== undefined || column.choices !== undefined;
  return isExplained || isState || (isCoded && words.some((word) => isWithdrawal(word) || word === 'private'))
    ? { tells: 'state' }
    : undefined;
}

/** The meanings of the codes, from the column's comment. */
function declaredCodes({ comment }: DraftColumn, { tells, marks }: MessageHint): Codes {
  const labels = [...parseComment(comment).labels];
  return new Map(
    labels.flatMap(([code, label]): [string, string][] => {
      const isYes = marks && readBoolean(label);
      if (marks && isYes !== undefined) return [[code, marks[isYes ? 0 : 1]]];
      // A type that the comment names but this tool does not know is not plain text.
      const word = messageWordOf(label) ?? (tells === 'type' ? 'other' : undefined);
      if (tells === 'type' && word === 'group') return [[code, 'other']];
      return word && (tells !== 'route' || isRoute(word) || isWithdrawal(word)) ? [[code, word]] : [];
    }),
  );
}

function watch(
  draft: MappingDraft,
  column: DraftColumn,
  hint: MessageHint,
  known: RecordLookups,
  infers: boolean,
): WatchedColumn {
  const { name, index, gone, direct, where } = column;
  const codes = new Map([
    ...(isMark(hint) || hint.tells === 'direction' ? [] : declaredCodes(column, hint)),
    ...(column.codes ?? []),
  ]);
  const rows = rowsByCode(column);
  // A sender type of "user" does not make a message private.
  for (const code of namesSenderKind(name) ? [...codes.keys(), ...rows.keys()] : [])
    if (messageWordOf(codes.get(code) ?? code) === 'private') codes.set(code, 'present');
  const open = new Map([...rows].filter(([code]) => messageStateOf(code, hint, { gone, direct, codes }) === 'unclear'));
  let likely: Likely = {};
  if (hint.tells === 'route' && infers) likely = explainRoutes(draft, column, open, known, codes);
  else if (hint.tells === 'type' && infers) likely = explainTypes(draft, column, open, codes);
  else if (hint.tells === 'direction') for (const code of where ?? []) codes.set(code, codes.get(code) ?? 'outgoing');
  else if (hint.tells === 'state') {
    // A code that every message has cannot mean "withdrawn". The codes that `--where` keeps mean "present".
    for (const code of where ?? (infers && rows.size === 1 ? open.keys() : []))
      if (messageStateOf(code, hint, { gone, codes }) === 'unclear') codes.set(code, 'present');
  } else if (hint.marks && hint.tells === 'flag') {
    const holdsPeople = /\b(?:by|for)\b|\b(?:user|u)? ?ids?$|人$/.test(wordsIn(column)[0] ?? '');
    if (holdsPeople && !codes.has('*')) codes.set('*', hint.marks[0]).set('-1', hint.marks[1]);
    // If the codes include 2 but not 0, then 1 may not mean yes.
    else if (open.has('2') && !rows.has('0') && !codes.has('1') && !gone) codes.set('1', 'unclear');
  }
  return {
    column: name,
    index,
    field: hint.tells === 'type' ? 'message_type' : 'valid',
    hint: asStateHint({ ...hint, likely }),
    gone,
    direct,
    codes: codes.size > 0 ? codes : undefined,
  };
}

/** Watches rows with both a group and a recipient. They may be whispers, so the user must say what they mean. */
function watchBoth(draft: MappingDraft, route: WatchedColumn | undefined, infers: boolean): WatchedColumn[] {
  const [group, person] = [draft.columnOf('group_id'), draft.columnOf('recipient_id')];
  if (!draft.has('group_id') || !person || group === person) return [];
  const { name, index, gone, direct } = person;
  const routeHint = route?.hint.message;
  const inGroups = (draft.columns[route?.index ?? -1]?.cells ?? []).flatMap((cell, row) =>
    route && routeHint && messageStateOf(codeOf(cell), routeHint, route) === 'group' ? (person.cells[row] ?? '') : [],
  );
  // If every group message has a recipient, the recipient does not mark whispers.
  const isUsual = infers && inGroups.length > 1 && !inGroups.some(isEmptyId);
  const codes = person.codes ?? (isUsual ? new Map([['*', 'group']]) : undefined);
  const hint = asStateHint({ tells: 'both' });
  return [{ column: name, index, field: 'valid', hint, gone, direct, codes }];
}

/** If `infers` is false, no code is inferred from the sample. */
export function watchMessageColumns(draft: MappingDraft, known: RecordLookups, infers: boolean): WatchedColumn[] {
  const watched = draft.columns.flatMap((column) => {
    const own = messageHintOf(draft, column);
    const hint = own?.marks ? own : (fallbackHintFor(draft, column, known, !own) ?? own);
    return hint ? watch(draft, column, hint, known, infers) : [];
  });
  const route = watched.find(({ hint }) => hint.message?.tells === 'route');
  return [...watched, ...watchBoth(draft, route, infers)];
}
