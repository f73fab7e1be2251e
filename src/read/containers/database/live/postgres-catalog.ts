import type { Row, Table } from '../database.js';
import { gatherTables } from '../tables.js';

/** Partitions are left out, as their table gives their rows. */
const COLUMNS = `SELECT n.nspname, c.relname, c.relkind IN ('v', 'm'), obj_description(c.oid, 'pg_class'),
    a.attname, format_type(a.atttypid, a.atttypmod), col_description(c.oid, a.attnum), array_position(k.conkey, a.attnum)
  FROM pg_catalog.pg_class c
  JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
  JOIN pg_catalog.pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
  LEFT JOIN pg_catalog.pg_constraint k ON k.conrelid = c.oid AND k.contype = 'p'
  WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f') AND NOT c.relispartition
    AND n.nspname !~ '^pg_' AND n.nspname <> 'information_schema'
  ORDER BY n.nspname, c.relname, a.attnum`;
/** A foreign key's table gets its schema, which the server leaves out if it is on the search path. */
const DECLARATIONS = `SELECT n.nspname, c.relname, d.text FROM (
    SELECT conrelid, CASE contype WHEN 'c' THEN pg_get_constraintdef(oid) ELSE replace(pg_get_constraintdef(oid),
        'REFERENCES ' || confrelid::regclass, 'REFERENCES ' || (pg_identify_object('pg_class'::regclass, confrelid, 0)).identity) END
      FROM pg_catalog.pg_constraint WHERE contype IN ('c', 'f') AND conislocal
    UNION ALL SELECT indrelid, substr(pg_get_indexdef(indexrelid), 8) FROM pg_catalog.pg_index WHERE indisunique AND indisvalid
    UNION ALL SELECT attrelid, format('"%s" enum(%s)', replace(attname, '"', '""'), string_agg(quote_literal(enumlabel), ',' ORDER BY enumsortorder))
      FROM pg_catalog.pg_attribute JOIN pg_catalog.pg_enum ON enumtypid = atttypid GROUP BY attrelid, attname
  ) d (id, text) JOIN pg_catalog.pg_class c ON c.oid = d.id JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace`;

/**
 * TRUNCATE and some ALTERs ignore snapshots: the table then looks empty. Such a table has a file other than the one
 * that the snapshot's catalog lists, or is not listed at all.
 */
export const REBUILT_TABLES = `SELECT l.relation::regclass FROM pg_catalog.pg_locks l
  LEFT JOIN pg_catalog.pg_class c ON c.oid = l.relation
  WHERE l.pid = pg_backend_pid() AND l.locktype = 'relation' AND CASE WHEN c.oid IS NULL
    THEN pg_get_indexdef(l.relation) IS NULL
    ELSE c.relkind IN ('r', 'm') AND c.relfilenode <> 0 AND c.relfilenode <> pg_relation_filenode(c.oid) END`;

export async function postgresTables(all: (sql: string) => Promise<Row[]>): Promise<Table[]> {
  return gatherTables(
    (await all(COLUMNS)).map(([schema, table, isView, tableComment, name, type, comment, keyAt]) => ({
      table: {
        path: [schema ?? '', table ?? ''],
        comment: tableComment ?? undefined,
        ...(isView === 'true' && { isView: true }),
      },
      column: {
        name: name ?? '',
        type: type ?? '',
        comment: comment ?? undefined,
        ignoresCase: /\bcitext$/.test(type ?? '') || undefined,
      },
      keyAt: Number(keyAt),
    })),
    await all(DECLARATIONS),
    'postgres',
  );
}
