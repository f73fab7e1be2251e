// Reads ahead the keys of users and groups, where members may spell them otherwise. They are held in memory.

import { say } from '../../lang/say.js';
import { IdIndex } from '../apply/id-index.js';
import { FileLog } from '../containers/file-log.js';
import { mapTable } from '../infer/columns/map-table.js';
import { isSecret } from '../infer/names/name-parts.js';
import type { JudgedTable } from '../infer/tables/judge-table.js';
import { columnFor, isMapping } from '../mapping.js';
import { distinct } from '../profile/profile.js';
import { trimPadding } from '../values/cell.js';
import type { Job, Source } from './job.js';

/** Adds to the job's indexes what one chosen table has for them. `chosen` are all the tables that the run reads. */
export async function indexIds(
  source: Source,
  table: JudgedTable,
  chosen: readonly JudgedTable[],
  job: Job,
): Promise<void> {
  const { wishes, output } = job;
  const hasAlias = wishes.map.has('user_alias');
  if (!hasAlias && !table.profile.columns.some(({ ignoresCase }) => ignoresCase)) return;
  const mapping = mapTable({ ...job.linksOf(table), profile: table.profile }, wishes);
  if (!isMapping(mapping) || mapping.kind === 'member') return;
  const { kind } = mapping;
  const [key, alias] = [
    columnFor(`${kind}_id`, mapping, table.profile),
    columnFor('user_alias', mapping, table.profile),
  ];
  const spelling = (kind === 'user' && alias) || key;
  const ignoresCase =
    Boolean(spelling?.ignoresCase) && chosen.some((other) => other.file === table.file && other !== table);
  if (!key || !spelling || (spelling === key && !ignoresCase)) return;

  output.ids[kind] ??= new IdIndex(
    !ignoresCase ? undefined : table.declared?.ignoresAccents ? 'case and accents' : 'case',
  );
  for await (const { columns, rows } of source.rows(table, job, distinct([spelling.name, key.name]))) {
    const [from, to] = [columns.indexOf(spelling.name), columns.indexOf(key.name)];
    for (const row of rows) {
      const [name, id] = [trimPadding(row[from] ?? ''), trimPadding(row[to] ?? '')];
      if (spelling === key ? !/\p{LC}/u.test(id) : name === '') continue;
      if (output.ids[kind].add(name, id) || spelling === key) continue;
      const message = say('questions.audit.aliasTwice', {
        column: spelling.name,
        value: isSecret(spelling.name) ? '...' : name,
      });
      throw new FileLog(table.file, wishes).fault(
        'ambiguous-column',
        undefined,
        message,
        say('questions.audit.makeAliasUnique'),
      );
    }
  }
}
