import { say } from '../../../../lang/say.js';
import type { DatabaseTable } from '../database.js';
import { quoteName } from '../select.js';
import { gatherTables } from '../tables.js';
import type { RunSql } from './connection.js';

// Separate queries, as old servers take minutes to join these views.
const HERE = 'WHERE TABLE_SCHEMA = DATABASE()';
const TABLES = `SELECT TABLE_NAME, TABLE_TYPE, ENGINE, TABLE_COMMENT FROM information_schema.TABLES ${HERE}`;
const KEYS = `SELECT TABLE_NAME, COLUMN_NAME, SEQ_IN_INDEX FROM information_schema.STATISTICS ${HERE}
  AND INDEX_NAME = 'PRIMARY'`;
const COLUMNS = `SELECT TABLE_SCHEMA, TABLE_NAME, COLUMN_NAME, COLUMN_TYPE, COLUMN_COMMENT, COLLATION_NAME
  FROM information_schema.COLUMNS ${HERE} ORDER BY TABLE_NAME, ORDINAL_POSITION`;
const quoted = (name: string): string => `'\`', REPLACE(MIN(${name}), '\`', '\`\`'), '\`'`;
const UNIQUE_KEYS = `SELECT DATABASE(), TABLE_NAME, CONCAT('UNIQUE (', ${quoted('COLUMN_NAME')}, ')')
  FROM information_schema.STATISTICS ${HERE} AND NON_UNIQUE = 0 GROUP BY TABLE_NAME, INDEX_NAME HAVING COUNT(*) = 1`;
const FOREIGN_KEYS = `SELECT DATABASE(), TABLE_NAME, CONCAT('FOREIGN KEY (', ${quoted('COLUMN_NAME')}, ') REFERENCES ',
    ${quoted('REFERENCED_TABLE_SCHEMA')}, '.', ${quoted('REFERENCED_TABLE_NAME')}, ' (', ${quoted('REFERENCED_COLUMN_NAME')}, ')')
  FROM information_schema.KEY_COLUMN_USAGE ${HERE} AND REFERENCED_TABLE_NAME IS NOT NULL
  GROUP BY TABLE_NAME, CONSTRAINT_NAME HAVING COUNT(*) = 1`;
/** In MariaDB, the join would hide the checks from a login that may only read. */
const CHECKS = `SELECT DATABASE(), TABLE_NAME, CONCAT('CHECK (', CHECK_CLAUSE, ')') FROM information_schema.CHECK_CONSTRAINTS
  /*!80016 NATURAL JOIN information_schema.TABLE_CONSTRAINTS */ WHERE CONSTRAINT_SCHEMA = DATABASE()`;
const NO_SNAPSHOTS = /^(?:MyISAM|MRG_MyISAM|Aria|MEMORY|CSV|ARCHIVE|FEDERATED)$/i;

function caveatOf(engine: string): DatabaseTable['caveat'] {
  if (!NO_SNAPSHOTS.test(engine)) return undefined;
  return { message: say('databases.table.noSnapshot', { engine }), remedy: say('databases.table.convertEngine') };
}

export async function mysqlTables(all: RunSql): Promise<DatabaseTable[]> {
  const tables = new Map((await all(TABLES)).map(([name, ...rest]) => [name, rest]));
  const keys = new Map((await all(KEYS)).map(([table, column, at]) => [`${table}\0${column}`, Number(at)]));
  const columns = await all(COLUMNS);
  const texts = columns.flatMap(([schema = null, table = null, name, type, , collation]) =>
    collation ? [[schema, table, `${quoteName(name ?? '', 'mysql')} ${type} COLLATE ${collation}`]] : [],
  );
  // Older servers have no checks.
  const hasChecks = (await all("SHOW TABLES FROM information_schema LIKE 'CHECK_CONSTRAINTS'")).length > 0;
  // MySQL 8 puts a backslash before each quote of a check.
  const unescaped = (cell: string | null): string | null =>
    cell?.includes("\\')") ? cell.replace(/\\(.)/g, '$1') : cell;
  const checks = hasChecks ? (await all(CHECKS)).map((row) => row.map(unescaped)) : [];
  return gatherTables(
    columns.map(([schema, table, name, type, comment]) => {
      const [kind, engine, tableComment] = tables.get(table) ?? [];
      const isView = kind === 'VIEW';
      return {
        table: {
          path: [schema ?? '', table ?? ''],
          comment: (!isView && tableComment) || undefined,
          ...(isView && { isView }),
          ignoresAccents: true,
          caveat: caveatOf(engine ?? ''),
        },
        column: { name: name ?? '', type: type ?? '', comment: comment || undefined },
        keyAt: keys.get(`${table}\0${name}`) ?? 0,
      };
    }),
    [...texts, ...(await all(UNIQUE_KEYS)), ...(await all(FOREIGN_KEYS)), ...checks],
    'mysql',
  );
}
