// Proposes the meaning of a column's codes, from its comment and from their distribution over the groups.

import { say } from '../../lang/say.js';
import type { Answer, QuestionSubject, ValueCount } from '../../model/questions.js';
import type { Role } from '../../model/records.js';
import { partsOf } from '../infer/names/name-parts.js';
import { type JudgedTable, nounOf } from '../infer/tables/judge-table.js';
import type { Mapping } from '../mapping.js';
import { parseComment } from '../profile/comments.js';
import { looseId } from '../profile/joins.js';
import { type ColumnProfile, distinct } from '../profile/profile.js';
import type { Proposed } from '../questions/wording.js';
import type { SampledRow } from '../tally/tally.js';
import { roleWordOf } from '../values/row-state.js';
import { valueWordOf } from '../values/state-words.js';
import { type AuditedGroup, cellsIn, isMost } from './sampled-groups.js';

type About<K> = Extract<QuestionSubject, { about: K }>;

const NEGATED = /^(?:未|没有?|不|非|not?[ _-]|non-?|un(?=[bd]))/i;

/** Interprets a free-text label, such as 被管理员踢出 (kicked by an admin). Undefined if it is not understood. */
function readLabel(label: string): Role | 'gone' | 'present' | undefined {
  const word = valueWordOf(label);
  const parts = partsOf(label);
  const has = (...wanted: string[]): boolean => parts.some((part) => wanted.includes(part));
  const isNegated = NEGATED.test(label);
  if (word === 'present' || word === 'harmless') return 'present';
  if (/^(?:gone|deleted|dissolved|banned|waiting|off)$/.test(word ?? '')) return 'gone';
  if (has('leave', 'kick', 'ban', 'delete', 'dissolve', 'pending', 'off', 'cancel'))
    return isNegated ? 'present' : 'gone';
  if (has('valid', 'on', 'accepted', 'inside') || /正常|可用|normal/i.test(label))
    return isNegated ? 'gone' : 'present';
  if (isNegated) return undefined;
  return (
    roleWordOf(label) ??
    (has('admin') ? 'admin' : has('owner', 'chief') ? 'owner' : has('member', 'user') ? 'member' : undefined)
  );
}

/** The label of each code, from the column's comment or from a small lookup table that the column refers to. */
function labelsOf(column: ColumnProfile | undefined, tables: readonly JudgedTable[]): ReadonlyMap<string, string> {
  const { labels } = parseComment(column?.comment);
  const isTarget = ({ stem, names, profile }: JudgedTable): boolean =>
    profile.isWhole &&
    (column?.references ? names.includes(column.references.table) : stem === nounOf(column?.name ?? ''));
  const [codes, words] = tables.find(isTarget)?.profile.columns ?? [];
  return labels.size > 0 ? labels : new Map(codes?.cells.map((code, row) => [code, words?.cells[row] ?? '']));
}

function meaningsOf(labels: ReadonlyMap<string, string>): Map<string, ReturnType<typeof readLabel>> {
  const all = [...labels.values()];
  const isDenial = (label: string): boolean => NEGATED.test(label) && all.includes(label.replace(NEGATED, ''));
  const meanings = new Map(
    [...labels].map(([code, label]) => [code, readLabel(label) ?? (isDenial(label) ? 'gone' : undefined)]),
  );
  // If all codes but one mean "gone", the remaining one means "present".
  const [staying, other] = [...meanings].filter(([, meaning]) => meaning !== 'gone');
  return staying && !other && meanings.size > 1 ? meanings.set(staying[0], staying[1] ?? 'present') : meanings;
}

/** Proposes a mapping from the labels. If any label is a role, the column is read as the role. */
function byLabels(name: string, labels: ReadonlyMap<string, string>, isRole: boolean): Proposed {
  const meanings = [...meaningsOf(labels)];
  const gone = meanings.flatMap(([code, meaning]) => (meaning === 'gone' ? code : []));
  const roles = meanings.flatMap(([code, meaning]) =>
    meaning && meaning !== 'gone' ? [[code, meaning === 'present' ? 'member' : meaning]] : [],
  );
  const answer: Answer = gone.length > 0 ? { gone: { [name]: gone } } : {};
  if (isRole || roles.some(([, role]) => role !== 'member'))
    Object.assign(answer, { map: { role: name }, roleMap: Object.fromEntries(roles) });
  else if (gone.length === 0) answer.ignore = [name];
  return { answer, evidence: say('questions.evidence.labels', { labels: [...labels] }) };
}

export function proposeGone(
  subject: About<'presence'>,
  column: ColumnProfile | undefined,
  tables: readonly JudgedTable[],
): Proposed | undefined {
  const { column: name, values, likelyGone, undecided = [], isTime, splitGroup } = subject;
  if (splitGroup !== undefined) return undefined;
  if (isTime) {
    const isSometimes = values.some(({ value }) => value === '');
    return isSometimes
      ? { answer: { map: { deleted: name } }, evidence: say('questions.evidence.sometimesFilled'), isAdvised: true }
      : undefined;
  }
  const labels = labelsOf(column, tables);
  if (labels.size > 0 && values.every(({ value }) => value === '' || meaningsOf(labels).get(value)))
    return byLabels(name, labels, false);
  if (likelyGone.length === 0 || undecided.length > 0 || labels.size > 0) return undefined;
  return { answer: { gone: { [name]: likelyGone } }, evidence: say('questions.evidence.words'), isAdvised: true };
}

/** The code that only the owner has in each group, or that exactly one member of every group has. */
function ownersCode(
  held: readonly { group: AuditedGroup; cells: { row: SampledRow; cell: string }[] }[],
): string | undefined {
  const codes = distinct(held.flatMap(({ cells }) => cells.map(({ cell }) => cell)));
  const owned = held.filter(({ group, cells }) => cells.some(({ row }) => row.userId === group.owner));
  const large = held.filter(({ cells }) => cells.length > 2);
  const fitting = codes.filter((code) => {
    const holders = ({ cells }: (typeof held)[number]): string[] =>
      cells.flatMap(({ row, cell }) => (cell === code ? row.userId : []));
    if (held.some((one) => holders(one).length > 1)) return false;
    if (owned.length > 0)
      return isMost(owned.filter((one) => holders(one)[0] === one.group.owner).length, owned.length);
    return large.length > 1 && held.every((one) => holders(one).length === 1);
  });
  return fitting.length === 1 ? fitting[0] : undefined;
}

export function proposeRoles(
  subject: About<'rank'>,
  column: ColumnProfile | undefined,
  tables: readonly JudgedTable[],
  { groups, mapping }: { groups: readonly AuditedGroup[]; mapping: Mapping | undefined },
): Proposed | undefined {
  const { column: name, open, values, flag } = subject;
  const held = mapping
    ? groups.map((group) => ({ group, cells: cellsIn(group, mapping, name) })).filter(({ cells }) => cells.length > 0)
    : [];
  if (flag === 'owner' || flag === 'admins') {
    const hits = held.filter(({ group, cells }) =>
      cells[0]?.cell.split(/[^\p{L}\p{N}_.@-]+/u).some((id) => group.members.has(looseId(id))),
    ).length;
    const evidence = say('questions.evidence.holdsMembers', { hits, groups: held.length });
    return isMost(hits, held.length) ? { answer: { map: { [flag]: name } }, evidence, isAdvised: true } : undefined;
  }
  if (flag || open.length === 0)
    return { answer: { map: { [flag ?? 'role']: name } }, evidence: say('questions.evidence.words'), isAdvised: true };
  const owners = ownersCode(held);
  const labels = labelsOf(column, tables);
  const meanings = meaningsOf(labels);
  const ownersLead = [undefined, 'owner', 'admin'].includes(meanings.get(owners ?? ''));
  if (open.every((code) => meanings.get(code)) && ownersLead) return byLabels(name, labels, true);
  // Most people have the lowest role. A code between theirs and the owners' code means admin.
  const distance = ({ value }: ValueCount): number => Math.abs(Number(value) - Number(owners)) || 0;
  const others = values
    .filter(({ value }) => value !== owners && value !== '')
    .sort((a, b) => b.count - a.count || distance(b) - distance(a));
  const [commonest, third, ...more] = others.map(({ value }) => value);
  const isBetween = third === undefined || (Number(third) - Number(owners)) * (Number(third) - Number(commonest)) < 0;
  if (more.length > 0 || !isBetween || (owners === undefined && third !== undefined) || labels.size > 0)
    return undefined;
  const roles = Object.entries({ owner: owners, admin: third, member: commonest }).flatMap(([role, code]) =>
    code === undefined ? [] : [[code, role]],
  );
  return {
    answer: { map: { role: name }, roleMap: Object.fromEntries(roles) },
    evidence: say('questions.evidence.spread', { owners, commonest }),
  };
}
