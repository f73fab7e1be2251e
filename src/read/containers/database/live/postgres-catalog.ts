import { say } from '../../../../lang/say.js';
import type { Caveat, DatabaseTable } from '../database.js';
import { gatherTables, withChildTables } from '../tables.js';
import type { RunSql } from './connection.js';
import { LOCKED } from './postgres-changes.js';

/** Lists all columns. Partitions are left out, because their parent table returns their rows. */
const COLUMNS = `SELECT n.nspname, c.relname, c.relkind, obj_description(c.oid, 'pg_class'),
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

const INHERITANCES = `SELECT pn.nspname, p.relname, n.nspname, c.relname FROM pg_catalog.pg_inherits
  JOIN pg_catalog.pg_class p ON p.oid = inhparent JOIN pg_catalog.pg_namespace pn ON pn.oid = p.relnamespace
  JOIN pg_catalog.pg_class c ON c.oid = inhrelid JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
  WHERE NOT c.relispartition`;

/** Warns about materialized views and foreign tables, whose rows are not from the time of the snapshot. */
function caveatOf(kind: string | null | undefined, table: string): Caveat | undefined {
  if (kind === 'm')
    return { message: say('databases.table.materialized', { table }), remedy: say('databases.table.refresh') };
  if (kind !== 'f') return undefined;
  return { message: say('databases.table.foreign', { table }), remedy: say('databases.table.readAtHome') };
}

/** The warnings for the locked tables that are not yet in `seen`. It adds those tables to `seen`. */
export async function lockedCaveats(all: RunSql, seen: Set<string>): Promise<Caveat[]> {
  const locked = await all(`SELECT oid::regclass, relkind FROM pg_catalog.pg_class
    WHERE relkind IN ('m', 'f') AND oid IN (${LOCKED})`);
  const fresh = locked.filter(([name]) => !seen.has(name ?? ''));
  for (const [name] of fresh) seen.add(name ?? '');
  return fresh.flatMap(([name, kind]) => caveatOf(kind, name ?? '') ?? []);
}

export async function postgresTables(all: RunSql): Promise<DatabaseTable[]> {
  const tables = gatherTables(
    (await all(COLUMNS)).map(([schema, table, kind, tableComment, name, type, comment, keyAt]) => ({
      table: {
        path: [schema ?? '', table ?? ''],
        comment: tableComment ?? undefined,
        ...((kind === 'v' || kind === 'm') && { isView: true }),
        ...(kind === 'p' && { isPartitioned: true }),
        caveat: caveatOf(kind, table ?? ''),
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
  const inheritances = (await all(INHERITANCES)).map((row) => ({ parent: row.slice(0, 2), child: row.slice(2) }));
  return withChildTables(tables, inheritances);
}
