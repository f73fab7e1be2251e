// Does the result make sense, whatever the columns are called? These checks look at groups: their owners and sizes.

import { say } from '../../lang/say.js';
import type { Subject } from '../../model/questions.js';
import type { Field } from '../../model/records.js';
import { withoutTable } from '../infer/columns/named-columns.js';
import { namesCreator, saysItIsNoId, senseOf } from '../infer/names/column-sense.js';
import { partsOf } from '../infer/names/name-parts.js';
import { meaningOf } from '../infer/names/spellings.js';
import { SKIP } from '../mappable-fields.js';
import { parseComment } from '../profile/comments.js';
import { looseId } from '../profile/joins.js';
import type { Asked } from '../questions/open-question.js';
import { commonWord } from '../values/words.js';
import { Evidence } from './column-counts.js';
import { askedAt } from './judge-columns.js';
import type { AuditedGroup, Facts } from './sampled-groups.js';
import { fieldQuestion, isMost, unreadColumns, valuesByGroup } from './sampled-groups.js';

const MOST_KINDS = 6;
/** A chat whose other side has been deleted has one member, and a few have a third, such as a bot. */
const SHARE_OF_PAIRS = 0.8;

/** Groups have no owner, while an unread column holds one of each group's members. */
export function auditOwners(facts: Facts): Asked[] {
  const groups = facts.groups.filter(({ members }) => members.size > 0);
  const ownerless = groups.filter(({ owner }) => !owner);
  if (!isMost(ownerless.length, groups.length)) return [];
  const candidates = unreadColumns(facts).flatMap((unread) => {
    const { column, mapping, description, report } = unread;
    const isOwner =
      senseOf(parseComment(column.comment).head, 'group').says === 'owner' ||
      senseOf(column.name, 'group').says === 'owner';
    const isNamed = (isOwner || namesCreator(description)) && !partsOf(column.name).includes('time');
    const isPerson =
      isNamed ||
      column.references !== undefined ||
      meaningOf(column.name).certain === 'user_id' ||
      partsOf(column.name).includes('user');
    const isBarred = report.wishes.map.get('owner')?.some((name) => withoutTable(name, mapping.table) === SKIP);
    if (isBarred || mapping.isNested || meaningOf(column.name).bare === 'id' || (!isNamed && saysItIsNoId(column.name)))
      return [];
    // On a member's row, the one member of a group matches any copy of their own id.
    const values = [
      ...(valuesByGroup(
        ownerless.filter(({ members }) => mapping.kind === 'group' || members.size > 1),
        mapping,
        column.name,
      ) ?? []),
    ];
    const hits = values.filter(([{ members }, value]) => members.has(looseId(value)));
    // A chat of two with no value may be a one-to-one chat, which has no owner.
    const known = values.filter(
      ([{ isWhole, members }, value]) => (isWhole && (value !== '' || members.size > 2)) || members.has(looseId(value)),
    );
    // Some systems do not list a group's owner among its members.
    const areUsers =
      isNamed &&
      ownerless.length === groups.length &&
      isMost(values.filter(([, value]) => facts.isUser(value)).length, values.length);
    const isChance =
      values.every(([{ id }, value]) => value === id) || values.every(([, value]) => /^[01]?$/.test(value));
    const holdsMembers = isMost(hits.length + Number(isNamed && hits.length > 0) / 2, known.length);
    if (!(holdsMembers || areUsers) || (isChance && !isPerson)) return [];
    const field = isOwner && !namesCreator(description) ? 'owner' : 'creator';
    return { unread, field, hits: hits.length, groups: known.length, weight: Number(isNamed) + Number(isPerson) };
  });
  const [first, second] = candidates.sort((a, b) => b.weight - a.weight || b.hits - a.hits);
  if (!first) return [];
  const { unread, field, hits } = first;
  const { name: column, comment } = unread.column;
  const evidence =
    hits > 0
      ? say('questions.evidence.holdsMembers', { hits, groups: first.groups })
      : say('questions.evidence.holdsUsers');
  const isTied = second?.weight === first.weight && second.hits === hits;
  const proposed =
    isTied || (hits > 0 && hits * 2 < first.groups) ? undefined : { answer: { map: { [field]: column } }, evidence };
  return [fieldQuestion(unread, field, say('questions.audit.noOwners', { column, comment }), proposed)];
}

/** The values of a column that set the groups of two apart. `*` stands for any value at all. */
function valuesOfPairs(
  values: Map<AuditedGroup, string>,
  isTelling: boolean,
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
  // Any column sets one small group apart by chance.
  const isSure =
    isUnnamed ||
    isTelling ||
    (direct.length === 1 &&
      chats.length > 1 &&
      count(rest, (size) => size === 2) === 0 &&
      chats.length + rest.length > 3);
  return chats.length > 0 && isApart && isSure
    ? { direct: direct.map(([value]) => value), chats: chats.length }
    : undefined;
}

/** A column sets the groups of exactly two apart from the rest. */
export function auditDirectChats(facts: Facts): Asked[] {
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
      const isCount = isMost(
        [...(values ?? [])].filter(([{ members }, value]) => value === String(members.size)).length,
        values?.size ?? 0,
      );
      const pairs = values && (isTelling || !isCount) ? valuesOfPairs(values, isTelling) : undefined;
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
      const subject: Subject = { about: 'direct', ...new Evidence(counted).about(true), likelyDirect: [...direct] };
      return { ...askedAt(report, subject, mapping), message: say('questions.audit.notPairs', { column }) };
    }),
  );
}
