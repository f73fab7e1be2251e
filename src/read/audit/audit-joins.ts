// Finds members whose ids match no group or user, or match a different key.

import { say } from '../../lang/say.js';
import type { Finding } from '../../model/findings.js';
import { isNobody } from '../../model/vocabulary.js';
import { sampleOf } from '../infer/columns/missing-ids.js';
import { withinTable } from '../infer/columns/named-columns.js';
import { meaningOf } from '../infer/names/spellings.js';
import { bindingOf, columnFor, type Mapping, readsCreator } from '../mapping.js';
import { keysOf, looseId, shareIn } from '../profile/joins.js';
import { type ColumnProfile, distinct, repeats, type TableProfile } from '../profile/profile.js';
import type { Asked } from '../questions/open-question.js';
import { foldName } from '../values/words.js';
import { askedAt, type TableReport, tablesIn } from './judge-columns.js';
import { type Facts, isMost } from './sampled-groups.js';

const MOST_TABLES_COMPARED = 50;

/** A table of users or groups, with the column that was read as its id. */
interface KeyedTable {
  report: TableReport;
  mapping: Mapping;
  profile: TableProfile;
  key: ColumnProfile;
  /** An option, a foreign key or a known format chose the key. */
  isSettled: boolean;
}

function tablesOf({ reports }: Facts, kind: 'user' | 'group'): KeyedTable[] {
  return tablesIn(reports).flatMap(({ report, mapping, profile }) => {
    const binding = bindingOf(mapping, `${kind}_id`);
    const key = profile?.columns[binding?.index ?? -1];
    if (!profile || !key || mapping.kind !== kind || mapping.isNested) return [];
    const { input, byNamesOnly } = report.settings;
    const names = mapping.named?.get(key.name) ?? [];
    const isOwn = (name: string): boolean =>
      withinTable(name, mapping.table) !== undefined || [input.map?.[`${kind}_id`]].flat().includes(name);
    const isSettled = mapping.isKnownFormat || binding?.note !== undefined || (names.some(isOwn) && !byNamesOnly);
    return { report, mapping, profile, key, isSettled: isSettled || bindingOf(mapping, 'user_alias') !== undefined };
  });
}

/** The column of the users table, such as a login, that holds most values of `column`. Searches the same input only. */
export function aliasFor(column: ColumnProfile, facts: Facts, { settings }: TableReport): string | undefined {
  const { profile, key: id } = tablesOf(facts, 'user').find(({ report }) => report.settings === settings) ?? {};
  const alias =
    profile &&
    keysOf(profile).find(
      (key) => key !== id && key.cells.some((cell) => /\D/.test(cell)) && isMost(shareIn(column, key) ?? 0, 1),
    );
  return alias && `${profile.name}.${alias.name}`;
}

function pointersTo({ reports }: Facts, kind: 'user' | 'group'): ColumnProfile[] {
  const all = tablesIn(reports).flatMap(({ mapping, profile }) => {
    const target = mapping.kind === 'member' ? (`${kind}_id` as const) : kind === 'user' && 'members';
    return (target && columnFor(target, mapping, profile)) || [];
  });
  return all.slice(0, MOST_TABLES_COMPARED);
}

/** Another column of the table that `pointer` matches at least as well as it matches the key. */
function rivalOf(
  { profile, key }: KeyedTable,
  pointer: ColumnProfile,
): { rival: ColumnProfile; isBetter: boolean } | undefined {
  const own = shareIn(pointer, key) ?? 1;
  const keys = keysOf(profile);
  const rivals = profile.columns.flatMap((rival) => {
    const { bare } = meaningOf(rival.name);
    const share = rival.cells.join('\0') === key.cells.join('\0') ? 0 : (shareIn(pointer, rival) ?? 0);
    const isKnownKey = bare === 'id' || bare === 'user' || /mail|phone|mobile|邮箱|手机/i.test(rival.name);
    const isBetter = share > own && (isKnownKey || (keys.includes(rival) && own < 0.5 && share >= 0.5));
    const isTied = bare === 'id' && share > 0 && share === own && foldName(pointer.name) !== foldName(key.name);
    return isBetter || isTied ? { rival, isBetter: isBetter && (share >= 0.5 || !profile.isWhole), share } : [];
  });
  return rivals.sort((a, b) => b.share - a.share)[0];
}

/** Asks if the members match a different column of their groups or users than the one that was read as the id. */
function auditKeys(facts: Facts, kind: 'user' | 'group'): Asked[] {
  const pointers = pointersTo(facts, kind);
  const field = `${kind}_id` as const;
  const tables = tablesOf(facts, kind).slice(0, MOST_TABLES_COMPARED);
  return tables.flatMap((table) => {
    const { report, mapping, key, isSettled } = table;
    const [found] = isSettled
      ? []
      : pointers.flatMap((pointer) => [rivalOf(table, pointer) ?? []].flat().map((one) => ({ ...one, pointer })));
    if (!found) return [];
    const { rival, isBetter, pointer } = found;
    const [better, other] = [rival, key].map(({ name }) => `${mapping.table}.${name}`) as [string, string];
    // If the users have a real id, they keep it, and the name is only used to look them up.
    const isAlias =
      kind === 'user' &&
      meaningOf(key.name).certain &&
      !/id$/i.test(rival.name) &&
      rival.cells.some((cell) => /\D/.test(cell));
    const answer = { map: isAlias && !repeats(rival.cells) ? { user_alias: better } : { [field]: better } };
    const proposed = isBetter
      ? { answer, evidence: say('questions.evidence.joins', { column: pointer.name, key: better }) }
      : undefined;
    return { ...askedAt(report, { about: 'key', field, candidates: [better, other] }, mapping), proposed };
  });
}

/** Counts the members of the sampled groups who have no row in the users table. */
function missingUsersIn({ groups, isUser }: Facts): {
  strangers: number;
  members: number;
  example: string | undefined;
} {
  const people = distinct(groups.flatMap(({ members }) => [...members])).filter((id) => isUser(id) !== undefined);
  const strangers = people.filter((id) => !isUser(id));
  return { strangers: strangers.length, members: people.length, example: strangers[0] };
}

/** Warns about members without a user row. In a database, their accounts may have been deleted. */
export function warnOfMissingUsers(facts: Facts): Finding[] {
  const [table] = tablesOf(facts, 'user');
  const { example } = missingUsersIn(facts);
  if (example === undefined || !table?.report.tables[0]?.inDatabase || table.report.filtered > 0) return [];
  const message = say('questions.audit.strangers', { example, table: table.profile.name });
  const { file } = table.report.summary;
  return [{ code: 'suspect-id', severity: 'warning', file, message, remedy: say('questions.audit.joinUsers') }];
}

/** Asks if none of the members, or none of the creators, is among the users. */
function auditUsers(facts: Facts): Asked[] {
  const [table] = tablesOf(facts, 'user');
  if (!table || table.report.filtered > 0) return [];
  const { strangers, members } = missingUsersIn(facts);
  if (strangers > 0 && strangers === members) {
    const { report, mapping, profile, key, isSettled } = table;
    const candidates = [key, ...keysOf(profile).filter((other) => other !== key)].map(
      ({ name }) => `${profile.name}.${name}`,
    );
    const message = say('questions.audit.noUserMatches', {
      table: profile.name,
      column: key.name,
    });
    return isSettled
      ? []
      : [{ ...askedAt(report, { about: 'key', field: 'user_id', candidates, table: profile.name }, mapping), message }];
  }
  const owners = facts.groups.flatMap(({ owner, members }) => (owner && !isNobody(owner) ? { owner, members } : []));
  const areUnknownUsers =
    owners.some(({ owner }) => facts.isUser(owner) === false) &&
    !owners.some(({ owner, members }) => facts.isUser(owner) || members.has(looseId(owner)));
  return tablesOf(facts, 'group').flatMap(({ report, mapping, profile }) => {
    const column = columnFor('owner', mapping, profile);
    if (!column || (mapping.named?.has(column.name) && !report.settings.byNamesOnly) || mapping.isKnownFormat)
      return [];
    const asked = askedAt(report, { about: 'field', field: 'owner', columns: [sampleOf(column)] }, mapping);
    const target = column.references?.table;
    if (target && !tablesOf(facts, 'user').some((users) => users.report.tables[0]?.names.includes(target)))
      return { ...asked, message: say('questions.audit.ownersElsewhere', { column: column.name, table: target }) };
    const alias = aliasFor(column, facts, report);
    const isElsewhere = !alias && keysOf(table.profile).some((key) => isMost(shareIn(column, key) ?? 0, 1));
    if (!areUnknownUsers || !(alias || isElsewhere || readsCreator(mapping))) return [];
    const proposed = alias
      ? {
          answer: { map: { user_alias: alias } },
          evidence: say('questions.evidence.joins', { column: column.name, key: alias }),
        }
      : { answer: { ignore: [column.name] }, evidence: say('questions.evidence.noUsers') };
    return {
      ...asked,
      message: say('questions.audit.ownersAreNoUsers', { column: column.name }),
      proposed: isElsewhere ? undefined : proposed,
    };
  });
}

export function auditJoins(facts: Facts): Asked[] {
  const ofUsers = auditKeys(facts, 'user');
  return [...auditKeys(facts, 'group'), ...(ofUsers.length > 0 ? ofUsers : auditUsers(facts))];
}
