// Finds the owners and admins that a mapping would drop.

import { say } from '../../lang/say.js';
import { withoutTable } from '../infer/columns/named-columns.js';
import { isNamedAsNonId, namesCreator, stateHintOf } from '../infer/names/column-meaning.js';
import { partsOf } from '../infer/names/name-parts.js';
import { meaningOf } from '../infer/names/spellings.js';
import { SKIP } from '../mappable-fields.js';
import { readsCreator } from '../mapping.js';
import { parseComment } from '../profile/comments.js';
import { looseId } from '../profile/joins.js';
import type { Asked } from '../questions/open-question.js';
import type { SampledRow } from '../tally/tally.js';
import { aliasFor } from './audit-joins.js';
import {
  type AuditedGroup,
  type Facts,
  fieldQuestion,
  isMost,
  type UnreadColumn,
  unreadColumns,
  valuesByGroup,
} from './sampled-groups.js';

/** An unread column that may hold the owner. */
interface Candidate {
  unread: UnreadColumn;
  field: 'owner' | 'creator';
  /** The number of groups in which its value is a member. `known`: the number in which that can be checked. */
  hits: number;
  known: number;
  /** The column of the users table that holds its values, if they are not ids. */
  alias: string | undefined;
  /** How strongly its name, comment and foreign key support it. */
  weight: number;
}

function asOwner(unread: UnreadColumn, groups: ReadonlySet<AuditedGroup>, facts: Facts): Candidate | undefined {
  const { column, mapping, description, report } = unread;
  const { certain, bare } = meaningOf(column.name);
  const isOwner = [column.name, parseComment(column.comment).head].some(
    (name) => stateHintOf(name, 'group').says === 'owner',
  );
  const isNamed = (isOwner || namesCreator(description)) && !partsOf(column.name).includes('time');
  const isPerson =
    isNamed ||
    column.references !== undefined ||
    certain === 'user_id' ||
    partsOf(description).some((part) => /^(?:user|member|owner|admin)$/.test(part));
  const isBarred = report.settings.map.get('owner')?.some((name) => withoutTable(name, mapping.table) === SKIP);
  const isOther = (!isNamed && isNamedAsNonId(column.name)) || (!isPerson && Boolean(column.comment));
  if (isBarred || isOther || mapping.isNested || bare === 'id' || certain === 'admins') return undefined;

  // On member rows, skip groups of one, where any copy of the member's own id would match.
  const isTestable = (group: AuditedGroup): boolean =>
    groups.has(group) && (mapping.kind === 'group' || group.members.size > 1);
  const values = valuesByGroup(facts.groupsIn(mapping).filter(isTestable), mapping, column.name);
  const hits = values.filter(([{ members }, value]) => members.has(looseId(value))).length;
  // A chat of two with no value may be a one-to-one chat, which has no owner.
  const known = values.filter(
    ([{ isWhole, members }, value]) => (isWhole && (value !== '' || members.size > 2)) || members.has(looseId(value)),
  ).length;
  const isChance =
    values.every(([{ id }, value]) => value === id) || values.every(([, value]) => /^[01]?$/.test(value));
  // Some systems do not list a group's owner among its members, and some give the owner by name.
  const areUsers =
    isNamed &&
    isMost(values.filter(([, value]) => facts.isUser(value)).length, values.length) &&
    !facts.groups.some(({ owner }) => owner);
  const alias = isNamed && hits === 0 && !areUsers ? aliasFor(column, facts, report) : undefined;
  if (!(isMost(hits + Number(isNamed && hits > 0) / 2, known) || areUsers || alias) || (isChance && !isPerson))
    return undefined;
  const field = isOwner && !namesCreator(description) ? 'owner' : 'creator';
  return { unread, field, hits, known, alias, weight: Number(field === 'owner') + Number(isNamed) + Number(isPerson) };
}

/** Asks if most groups have no owner, or only a creator, while an unread column holds a member of each group. */
export function auditOwners(facts: Facts): Asked[] {
  const groups = facts.groups.filter(({ members }) => members.size > 0);
  const isCreator = ({ owner, mapping }: SampledRow): boolean => Boolean(owner && mapping && readsCreator(mapping));
  const ownerless = groups.filter(({ owner }) => !owner);
  const created = groups.filter(({ rows }) => rows.some(isCreator) && !rows.some(({ role }) => role === 'owner'));
  const lacksOwners = isMost(ownerless.length, groups.length);
  if (!lacksOwners && !isMost(created.length, groups.length)) return [];
  const doubtful = new Set(lacksOwners ? ownerless : created);
  const candidates = unreadColumns(facts).flatMap((unread) => asOwner(unread, doubtful, facts) ?? []);
  const [first, second] = candidates
    .filter(({ field }) => lacksOwners || field === 'owner')
    .sort((a, b) => b.weight - a.weight || b.hits - a.hits);
  if (!first) return [];
  const { unread, field, hits, known, alias } = first;
  const { name: column, comment } = unread.column;
  const byValues =
    hits > 0 ? say('questions.evidence.holdsMembers', { hits, groups: known }) : say('questions.evidence.holdsUsers');
  const evidence = alias ? say('questions.evidence.joins', { column, key: alias }) : byValues;
  const isUnsure = (second?.weight === first.weight && second.hits === hits) || (hits > 0 && hits * 2 < known);
  const answer = { map: { [field]: column, ...(alias && { user_alias: alias }) } };
  const message = say('questions.audit.noOwners', { column, comment, lacksOwners });
  return [fieldQuestion(unread, field, message, isUnsure ? undefined : { answer, evidence })];
}

/** Asks about an admins column that was taken for a count because its numbers are small, but they are member ids. */
export function auditAdmins(facts: Facts): Asked[] {
  return unreadColumns(facts).flatMap((unread) => {
    const { column, mapping } = unread;
    if (meaningOf(column.name).certain !== 'admins' || unread.report.settings.map.has('admins')) return [];
    const values = valuesByGroup(facts.groupsIn(mapping), mapping, column.name).filter(([, value]) => value !== '');
    if (values.length === 0 || !values.every(([{ members }, value]) => members.has(looseId(value)))) return [];
    // No group has more admins than members.
    const cannotBeCount = values.some(([{ members }, value]) => Number(value) >= members.size);
    const evidence = say('questions.evidence.holdsMembers', { hits: values.length, groups: values.length });
    const message = say('questions.audit.mayListAdmins', { column: column.name });
    const answer = { map: { admins: column.name } };
    return fieldQuestion(unread, 'admins', message, cannotBeCount ? { answer, evidence } : undefined);
  });
}
