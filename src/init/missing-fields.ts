// Finds the most important fields that no column provides, so that `init` can offer them.

import type { Question } from '../model/questions.js';
import { askedAt, tablesIn } from '../read/audit/judge-columns.js';
import { qualifierOf } from '../read/audit/qualify.js';
import { factsOf } from '../read/audit/sampled-groups.js';
import type { SourceOverview } from '../read/index.js';
import { sampleOf } from '../read/infer/columns/missing-ids.js';
import { isSecret } from '../read/infer/names/name-parts.js';
import { fieldsStatedBy } from '../read/mappable-fields.js';
import { OpenQuestion } from '../read/questions/open-question.js';

const FIELDS = {
  owner: 'group',
  role: 'member',
  join_time: 'member',
  muted_until: 'member',
  join_policy: 'group',
} as const;

export function missingFields(read: SourceOverview): Question[] {
  const { reports, tally } = read;
  const tables = tablesIn(reports);
  const { groups } = factsOf(reports, tally);
  const rows = groups.flatMap((group) => group.rows);
  const isGiven = (field: keyof typeof FIELDS): boolean => {
    if (field === 'owner' && groups.some(({ owner }) => owner)) return true;
    if (field === 'role' && rows.some(({ role }) => role === 'admin')) return true;
    return tables.some(({ mapping }) => mapping.bindings.some(({ target }) => fieldsStatedBy(target).includes(field)));
  };
  const qualify = qualifierOf(read.reports, read.found, read.chosen);
  return (Object.keys(FIELDS) as (keyof typeof FIELDS)[]).flatMap((field) => {
    // A flat table holds a group's fields too, and a list of groups may hold their members.
    const kinds = [FIELDS[field], 'member', 'group'];
    const [table] = kinds.flatMap((kind) => tables.filter(({ mapping }) => mapping.kind === kind));
    if (!table || isGiven(field)) return [];
    const { mapping, profile, report } = table;
    const unread = mapping.kind === 'group' && FIELDS[field] === 'member' ? [] : report.columns.ignored;
    const columns = (profile?.columns ?? [])
      .filter(({ name }) => unread.includes(name) && !isSecret(name))
      .map((column) => ({ ...sampleOf(column), name: qualify(column.name, mapping.table) }));
    return new OpenQuestion(askedAt(report, { about: 'field', field, columns })).question;
  });
}
