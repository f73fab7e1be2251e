// Chooses among the tables of several dumps or SQLite files as if they were one database.

import { say } from '../../lang/say.js';
import type { Table } from '../containers/database/database.js';
import { findTable, hasTable } from '../containers/database/tables.js';
import { tableOfFile } from '../infer/names/spellings.js';
import { chooseFromDatabase, type DatabaseChoice } from '../infer/tables/database-rule.js';
import { type JudgedTable, judgeTable } from '../infer/tables/database-tables.js';
import { isAmong } from '../infer/tables/table-rule.js';
import { OpenQuestion } from '../questions/inquiry.js';
import type { Reading } from '../reading.js';
import { accountForTables } from './database/choose-tables.js';
import type { Share } from './database/read-database.js';

/** Its `name` is `FILE#TABLE` where another file has a table of that name. */
interface Placed extends Table {
  file: string;
  own: string;
}

function place(catalogs: ReadonlyMap<string, readonly Table[]>): Placed[] {
  const all = [...catalogs].flatMap(([file, tables]) => tables.map((table) => ({ ...table, file, own: table.name })));
  const counts = new Map<string, number>();
  for (const { own } of all) counts.set(own.toLowerCase(), (counts.get(own.toLowerCase()) ?? 0) + 1);
  return all.map((table) =>
    counts.get(table.own.toLowerCase()) === 1 ? table : { ...table, name: `${table.file}#${table.own}` },
  );
}

function choose(tables: readonly Placed[], { settings: { ignore, map } }: Reading): DatabaseChoice {
  const offered = tables.filter(
    ({ name, own, file }) => ![name, own, `${file}#${own}`].some((one) => isAmong(one, ignore)),
  );
  // Options name a column by its table's own name.
  return chooseFromDatabase(
    offered.map((table) => ({ ...judgeTable({ ...table, name: table.own }, map), name: table.name })),
  );
}

/** What one `--table` means: `FILE#TABLE`, a file, or a table that only one file has. */
function chooseNamed(name: string, all: readonly Placed[], namesFiles: boolean, whole: Reading): DatabaseChoice {
  const exact = all.filter(({ file, own }) => name === `${file}#${own}`);
  const inFiles = all.filter(({ file }) => isAmong(name, [file, tableOfFile(file)]));
  const found = exact.length > 0 ? exact : all.filter((table) => hasTable({ tables: [table] }, name));
  if (exact.length === 0 && inFiles.length > 0 && (namesFiles || found.length === 0)) return choose(inFiles, whole);
  if (found.length === 0) return { tables: [] };
  whole.settings.seen.named.add(name);
  if (new Set(found.map(({ file }) => file)).size > 1) {
    const candidates = found.map(({ file, own }) => `${file}#${own}`);
    const settled = whole.settings.tables?.filter((other) => other !== name) ?? [];
    const of = 'users, groups and members';
    return { tables: [], question: { about: 'tables', of, candidates, likely: [], settled } };
  }
  const table = exact[0] ?? findTable({ label: whole.file, tables: found }, name);
  return { tables: [{ ...judgeTable({ ...table, name: table.own }, whole.settings.map), name: table.name }] };
}

/** Gives each file that is read its tables. `others` are the files of other formats that were read. */
export function chooseAcross(
  catalogs: ReadonlyMap<string, readonly Table[]>,
  { namesFiles, others }: { namesFiles: boolean; others: readonly string[] },
  whole: Reading,
): Map<string, Share> {
  const { settings } = whole;
  const all = place(catalogs);
  if (all.length === 0)
    throw whole.fault('missing-table', undefined, say('databases.table.none'), say('databases.table.checkDatabase'));
  for (const { name } of all) settings.seen.tables.add(name);
  const choices = settings.tables?.map((name) => chooseNamed(name, all, namesFiles, whole)) ?? [choose(all, whole)];
  const question = choices.find((choice) => choice.question)?.question;
  if (question) {
    // The answer may name files, and would then leave out every other.
    const settled = settings.tables ? question.settled : [...question.settled, ...others];
    throw new OpenQuestion({ ...question, settled }, { input: settings.path, file: whole.file });
  }
  const chosen = new Map<string, JudgedTable>(
    choices.flatMap(({ tables }) => tables.map((table) => [table.name, table])),
  );
  const tables = [...chosen.values()];
  accountForTables({ tables: all }, [{ job: { input: { path: whole.file }, settings }, tables }], whole);
  const hasMembers = tables.some(({ holds }) => holds === 'members');
  const placed = new Map(all.map((table) => [table.name, table]));
  const shares = new Map<string, Share>();
  for (const table of tables) {
    const { file, own } = placed.get(table.name) as Placed;
    shares.set(file, {
      tables: [...(shares.get(file)?.tables ?? []), { ...table, name: own }],
      hasMembers,
      isGuessed: !settings.tables,
    });
  }
  return shares;
}
