import { say } from '../../../../lang/say.js';
import type { Row, Table } from '../database.js';
import { gatherTables } from '../tables.js';

// Three queries, as old servers take minutes to join these views.
const HERE = 'WHERE TABLE_SCHEMA = DATABASE()';
const TABLES = `SELECT TABLE_NAME, TABLE_TYPE, ENGINE, TABLE_COMMENT FROM information_schema.TABLES ${HERE}`;
const KEYS = `SELECT TABLE_NAME, COLUMN_NAME, SEQ_IN_INDEX FROM information_schema.STATISTICS ${HERE}
  AND INDEX_NAME = 'PRIMARY'`;
const COLUMNS = `SELECT TABLE_SCHEMA, TABLE_NAME, COLUMN_NAME, COLUMN_TYPE, COLUMN_COMMENT
  FROM information_schema.COLUMNS ${HERE} ORDER BY TABLE_NAME, ORDINAL_POSITION`;
const NO_SNAPSHOTS = /^(?:MyISAM|MRG_MyISAM|Aria|MEMORY|CSV|ARCHIVE|FEDERATED)$/i;

function caveatOf(engine: string): Table['caveat'] {
  if (!NO_SNAPSHOTS.test(engine)) return undefined;
  return {
    message: say('databases.table.noSnapshot', { engine }),
    remedy: say('databases.table.convertEngine'),
  };
}

export async function mysqlTables(all: (sql: string) => Promise<Row[]>): Promise<Table[]> {
  const tables = new Map((await all(TABLES)).map(([name, ...rest]) => [name, rest]));
  const keys = new Map((await all(KEYS)).map(([table, column, at]) => [`${table}\0${column}`, Number(at)]));
  return gatherTables(
    (await all(COLUMNS)).map(([schema, table, name, type, comment]) => {
      const [kind, engine, tableComment] = tables.get(table) ?? [];
      const isView = kind === 'VIEW';
      return {
        table: {
          path: [schema ?? '', table ?? ''],
          comment: (!isView && tableComment) || undefined,
          ...(isView && { isView }),
          caveat: caveatOf(engine ?? ''),
        },
        column: { name: name ?? '', type: type ?? '', comment: comment || undefined },
        keyAt: keys.get(`${table}\0${name}`) ?? 0,
      };
    }),
  );
}
