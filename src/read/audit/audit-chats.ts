// Finds one-to-one chats that a mapping would read as groups, and the reverse.

import { say } from '../../lang/say.js';
import type { QuestionSubject } from '../../model/questions.js';
import { partsOf } from '../infer/names/name-parts.js';
import { marksChats } from '../mapping.js';
import { parseComment } from '../profile/comments.js';
import { type ColumnProfile, distinct, filled } from '../profile/profile.js';
import type { Asked } from '../questions/open-question.js';
import { isCode } from '../values/row-state.js';
import { commonWord, isBoolean } from '../values/words.js';
import { ColumnCounts } from './column-counts.js';
import { askedAt, tablesIn } from './judge-columns.js';
import {
  type AuditedGroup,
  type Facts,
  isMost,
  type UnreadColumn,
  unreadColumns,
  valuesByGroup,
} from './sampled-groups.js';

const MOST_KINDS = 6;
/** The share of one-to-one chats with at most two members. A few have a third, such as a bot. */
const SHARE_OF_PAIRS = 0.8;
/** A flag with a real word as its name, such as `verified`, is probably a setting, so it must mark more chats. */
const FEWEST_BY_A_FLAG = 5;

/** A column that may distinguish one-to-one chats from groups. */
interface ChatColumn extends Pick<UnreadColumn, 'report' | 'mapping' | 'column'> {
  /** It is the group name. Only an empty name may mark a chat. */
  isName?: boolean;
}

/** The groups for each value of a column. If the values are not a few codes, `*` stands for any non-empty one. */
type Groups = Map<string, AuditedGroup[]>;

const isPair = ({ members }: AuditedGroup): boolean => members.size === 2;
const isLarger = ({ members }: AuditedGroup): boolean => members.size > 2;
const hasName = ({ rows }: AuditedGroup): boolean => rows.some((row) => row.hasName);

function namesType({ name, comment }: ColumnProfile): boolean {
  return /type|kind|类型|^is_?(?:group|direct|dm|single)/i.test(`${name} ${parseComment(comment).head}`);
}

/** The unread columns, the groups' names, and the types and roles whose values are not understood. */
function chatColumnsIn(facts: Facts): ChatColumn[] {
  const read = tablesIn(facts.reports).flatMap(({ report, mapping, profile }) =>
    mapping.bindings.flatMap(({ target, index, codes }) => {
      const column = profile?.columns[index];
      if (!column || codes || mapping.isKnownFormat) return [];
      const isName = target === 'group_name' && mapping.kind === 'group' && !mapping.named?.has(column.name);
      const isUnknown =
        (target === 'group_type' || target === 'role') &&
        filled(column.cells).some((cell) => !commonWord(target, cell));
      return isName || isUnknown ? { report, mapping, column, isName } : [];
    }),
  );
  return [...unreadColumns(facts), ...read].filter(({ mapping }) => !mapping.isNested);
}

function groupsByValue({ mapping, column, isName }: ChatColumn, all: readonly AuditedGroup[]): Groups {
  const values = valuesByGroup(all, mapping, column.name).filter(([{ members }]) => members.size > 0);
  const groups: Groups = new Map();
  const counts = values.filter(([{ members }, value]) => value === String(members.size));
  if (isMost(counts.length, values.length) && !namesType(column)) return groups;
  const kinds = distinct(values.map(([, value]) => value));
  const areFew =
    !isName && kinds.length <= MOST_KINDS && kinds.every((value) => /^[\p{L}_ -]{1,20}$|^-?\d{1,2}$/u.test(value));
  for (const [group, value] of values) {
    const key = areFew || value === '' ? value : '*';
    if (!groups.get(key)?.push(group)) groups.set(key, [group]);
  }
  return groups;
}

/** Whether a column with no known meaning separates the chats cleanly. Any column may single out a group by chance. */
function isCleanCode(
  { name, comment }: ColumnProfile,
  groups: Groups,
  chats: AuditedGroup[],
  rest: AuditedGroup[],
): boolean {
  const values = [...groups.keys()];
  const isOpaque = !comment && partsOf(name).every((part) => part === 'unknown' || part === 'filler');
  const isSetting = /[a-z]{5}/i.test(name) && values.every(isBoolean);
  const fewest = isSetting ? FEWEST_BY_A_FLAG : values.length === 2 ? 1 : 2;
  const areCodes = values.every((value) => /^[*]?$/.test(value) || isCode(value));
  return isOpaque && areCodes && chats.length >= fewest && rest.length > 1 && !rest.some(isPair);
}

/** The values of a column that separate the groups of two from the rest. */
function valuesOfPairs({ column, isName }: ChatColumn, groups: Groups): string[] {
  const direct = [...groups].flatMap(([value, some]) => {
    const areSmall = some.length - some.filter(isLarger).length >= some.length * SHARE_OF_PAIRS;
    return areSmall && some.filter(isPair).length * 2 >= some.length ? value : [];
  });
  const chats = direct.flatMap((value) => groups.get(value) ?? []);
  const rest = [...groups].flatMap(([value, some]) => (direct.includes(value) ? [] : some));
  if (isName && direct.join() !== '') return [];
  if (!chats.some(hasName) && rest.some(hasName)) return rest.every(isPair) ? [] : direct;
  if (!rest.some(isLarger)) return [];
  if (!namesType(column)) return direct.length === 1 && isCleanCode(column, groups, chats, rest) ? direct : [];
  // Real groups of two are common. If most other groups have two members, the type must mark several, and only pairs.
  return !isMost(rest.filter(isPair).length, rest.length) || (chats.length > 2 && chats.every(isPair)) ? direct : [];
}

/** Asks about a column that separates the groups of exactly two members from the rest. */
export function auditDirectChats(facts: Facts): Asked[] {
  if (facts.reports.some(({ outcomes }) => outcomes.some(({ watched }) => marksChats(watched)))) return [];
  const found = chatColumnsIn(facts).flatMap((candidate) => {
    const groups = groupsByValue(candidate, facts.groupsIn(candidate.mapping));
    const direct = valuesOfPairs(candidate, groups);
    const chats = direct.flatMap((value) => groups.get(value) ?? []).length;
    // Prefer a type column, then another code, then an empty cell, then an empty name.
    const weight = candidate.isName
      ? -1
      : Number(namesType(candidate.column)) * 2 + Number(!/^[*]?$/.test(direct.join()));
    return chats > 0 ? { ...candidate, groups, direct, chats, weight } : [];
  });
  const [best] = found.sort((a, b) => b.weight - a.weight || b.chats - a.chats);
  if (!best) return [];
  const { report, mapping, column, groups, direct, chats, isName } = best;
  const values = [...groups].map(([value, some]) => ({ value, count: some.length }));
  const subject: QuestionSubject = {
    about: 'direct',
    column: column.name,
    values,
    open: direct,
    mayIgnore: !isName,
    isName,
    likelyDirect: direct,
  };
  const evidence = say('questions.evidence.pairs', { chats });
  const proposed = { answer: { direct: { [column.name]: direct } }, evidence, isAdvised: true };
  return [{ ...askedAt(report, subject, mapping), proposed }];
}

/** Asks if chats were marked as one-to-one by a name or a word, but most of them have more than two members. */
export function auditDirectMarks({ reports, directChats }: Facts): Asked[] {
  if (!isMost(directChats.filter(isLarger).length, directChats.length)) return [];
  return reports.flatMap((report) =>
    report.outcomes.flatMap(({ watched: { column, direct }, mapping, counted }) => {
      if (!direct || mapping.named?.has(column)) return [];
      const subject: QuestionSubject = { about: 'direct', ...new ColumnCounts(counted).about(true), likelyDirect: [] };
      return { ...askedAt(report, subject, mapping), message: say('questions.audit.notPairs', { column }) };
    }),
  );
}
