// Finds the one-to-one chats that a mapping would take for groups, and the reverse.

import { say } from '../../lang/say.js';
import type { Subject } from '../../model/questions.js';
import type { Field } from '../../model/records.js';
import { partsOf } from '../infer/names/name-parts.js';
import { marksChats } from '../mapping.js';
import { parseComment } from '../profile/comments.js';
import type { Asked } from '../questions/open-question.js';
import { isCode } from '../values/standing.js';
import { commonWord, readBoolean } from '../values/words.js';
import { Evidence } from './column-counts.js';
import { askedAt } from './judge-columns.js';
import type { AuditedGroup, Facts } from './sampled-groups.js';
import { isMost, unreadColumns, valuesByGroup } from './sampled-groups.js';

const MOST_KINDS = 6;
/** A flag with a word for its name, such as `verified`, is more likely a setting. */
const FEWEST_BY_A_FLAG = 5;
/** A chat whose other side has been deleted has one member, and a few have a third, such as a bot. */
const SHARE_OF_PAIRS = 0.8;

/** The values of a column that set the groups of two apart. `*` stands for any value at all. */
function valuesOfPairs(
  values: Map<AuditedGroup, string>,
  isTelling: boolean,
  opaque: 'word' | 'letters' | undefined,
): { direct: string[]; chats: number } | undefined {
  const isMany =
    new Set(values.values()).size > MOST_KINDS ||
    [...values.values()].some((value) => value !== '' && !/^[\p{L}_ -]{1,20}$|^-?\d{1,2}$/u.test(value));
  const byValue = new Map<string, AuditedGroup[]>();
  for (const [group, value] of values) {
    const key = isMany && value !== '' ? '*' : value;
    if (group.members.size > 0) (byValue.get(key) ?? byValue.set(key, []).get(key))?.push(group);
  }
  const count = (groups: AuditedGroup[], test: (size: number) => boolean): number =>
    groups.filter(({ members }) => test(members.size)).length;
  const direct = [...byValue].filter(
    ([, groups]) =>
      count(groups, (size) => size <= 2) >= groups.length * SHARE_OF_PAIRS &&
      count(groups, (size) => size === 2) * 2 >= groups.length,
  );
  const chats = direct.flatMap(([, groups]) => groups);
  const rest = [...byValue.values()].flat().filter((group) => !direct.some(([, groups]) => groups.includes(group)));
  const hasName = ({ rows }: AuditedGroup): boolean => rows.some((row) => row.hasName);
  const isUnnamed = !chats.some(hasName) && rest.some(hasName);
  const areOthersLarger = count(rest, (size) => size > 2) > 0 || (isUnnamed && count(rest, (size) => size !== 2) > 0);
  // Real groups of two are common too, but then a column of types must mark many chats and no larger group.
  const isClean = isTelling && chats.length > 2 && count(chats, (size) => size !== 2) === 0;
  const isApart =
    areOthersLarger &&
    (isClean ||
      isUnnamed ||
      !isMost(
        count(rest, (size) => size === 2),
        rest.length,
      ));
  // Any column sets a small group apart by chance, so one whose name and values say nothing must do it cleanly.
  const areCodes = [...byValue.keys()].every((value) => /^[*]?$/.test(value) || isCode(value));
  const isSetting = [...byValue.keys()].every((value) => readBoolean(value) !== undefined) && opaque === 'word';
  const isByValues =
    opaque !== undefined &&
    areCodes &&
    direct.length === 1 &&
    rest.length > 1 &&
    count(rest, (size) => size === 2) === 0;
  const isSure =
    isUnnamed ||
    isTelling ||
    (isByValues && chats.length >= (byValue.size === 2 ? 1 : 2) && (!isSetting || chats.length >= FEWEST_BY_A_FLAG));
  return chats.length > 0 && isApart && isSure
    ? { direct: direct.map(([value]) => value), chats: chats.length }
    : undefined;
}

/** A column sets the groups of exactly two apart from the rest. */
export function auditDirectChats(facts: Facts): Asked[] {
  if (facts.reports.some(({ outcomes }) => outcomes.some(({ watched }) => marksChats(watched)))) return [];
  const bound = facts.reports.flatMap((report) =>
    report.columns.tables.flatMap(({ mapping, profile }) =>
      mapping.bindings.flatMap(({ target, index, codes, marks }) => {
        const column = profile?.columns[index];
        const isCode =
          target !== 'group_name' && column?.cells.some((cell) => cell !== '' && !commonWord(target as Field, cell));
        const mayTell =
          target === 'group_name'
            ? mapping.kind === 'group' && !mapping.named?.has(column?.name ?? '')
            : /^(?:group_type|role)$/.test(target) && isCode && !codes;
        return column && mayTell && !marks && !mapping.isKnownFormat
          ? { report, mapping, column, isName: target === 'group_name' }
          : [];
      }),
    ),
  );
  const found = [...unreadColumns(facts).map((unread) => ({ ...unread, isName: false })), ...bound].flatMap(
    ({ report, mapping, column, isName }) => {
      const values = mapping.isNested ? undefined : valuesByGroup(facts.groups, mapping, column.name);
      if (isName) for (const [group, value] of values ?? []) values?.set(group, value && 'name');
      const isTelling = /type|kind|类型|^is_?(?:group|direct|dm|single)/i.test(
        `${column.name} ${parseComment(column.comment).head}`,
      );
      const isOpaque = !column.comment && partsOf(column.name).every((part) => part === 'unknown' || part === 'filler');
      const isCount = isMost(
        [...(values ?? [])].filter(([{ members }, value]) => value === String(members.size)).length,
        values?.size ?? 0,
      );
      const pairs =
        values && (isTelling || !isCount)
          ? valuesOfPairs(
              values,
              isTelling,
              isOpaque ? (/[a-z]{5}/i.test(column.name) ? 'word' : 'letters') : undefined,
            )
          : undefined;
      if (!values || !pairs || (isName && pairs.direct.join() !== '')) return [];
      return {
        report,
        mapping,
        column,
        values,
        ...pairs,
        weight: isName ? -1 : Number(isTelling) * 2 + Number(!/^[*]?$/.test(pairs.direct.join())),
      };
    },
  );
  const [best] = found.sort((a, b) => b.weight - a.weight || b.chats - a.chats);
  if (!best) return [];
  const { report, mapping, column, direct, chats, weight } = best;
  const cells = weight > 0 ? [...best.values.values()] : [];
  const values = [...new Set(cells)].map((value) => ({ value, count: cells.filter((cell) => cell === value).length }));
  const subject: Subject = {
    about: 'direct',
    column: column.name,
    values,
    open: direct,
    mayIgnore: weight >= 0,
    likelyDirect: direct,
  };
  const proposed = {
    answer: { direct: { [column.name]: direct } },
    evidence: say('questions.evidence.pairs', { chats }),
    isAdvised: true,
  };
  return [{ ...askedAt(report, subject, mapping), proposed }];
}

/** A name or a word marked chats as one-to-one, but most of them have more than two members. */
export function auditDirectMarks({ reports, directChats }: Facts): Asked[] {
  if (!isMost(directChats.filter(({ members }) => members.size > 2).length, directChats.length)) return [];
  return reports.flatMap((report) =>
    report.outcomes.flatMap(({ watched: { column, direct }, mapping, counted }) => {
      if (!direct || mapping.named?.has(column)) return [];
      const subject: Subject = { about: 'direct', ...new Evidence(counted).about(true), likelyDirect: [] };
      return { ...askedAt(report, subject, mapping), message: say('questions.audit.notPairs', { column }) };
    }),
  );
}
