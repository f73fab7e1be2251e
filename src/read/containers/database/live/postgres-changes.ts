// Finds the tables that have changed since a PostgreSQL snapshot began. A statement resolves names in the current
// catalog but reads the snapshot's rows, so a table that was renamed into place returns the rows that it had before.

/** Row headers keep the low 32 bits of a transaction's id. The snapshot's own id supplies the rest. */
const fullId = (id: string): string =>
  `now.id + ((${id}::text::bigint - now.id) % 4294967296 + 6442450944) % 4294967296 - 2147483648`;

/** Whether the snapshot sees such a row of the catalog, which has since been changed or deleted. */
const outdated = (catalog: string, condition: string): string =>
  `EXISTS (SELECT FROM pg_catalog.${catalog} old WHERE (${condition})
    AND CASE WHEN old.xmax::text <> '0' THEN txid_status(${fullId('old.xmax')}) = 'committed' END)`;

/** In these, `c` and `n` come from the snapshot, and the functions see the current catalog. */
const CHANGES = [
  // TRUNCATE, REFRESH and some ALTERs give the table a new file, which looks empty to the snapshot.
  "c.relkind IN ('r', 'm') AND c.relfilenode <> 0 AND c.relfilenode <> pg_relation_filenode(c.oid)",
  // It or its schema was renamed.
  "(pg_identify_object('pg_class'::regclass, c.oid, 0)).identity <> format('%I.%I', n.nspname, c.relname)",
  // It was attached as a partition.
  "NOT c.relispartition AND c.relkind IN ('r', 'p', 'f') AND pg_get_partition_constraintdef(c.oid) IS NOT NULL",
  // It was detached, or lost a partition or a child table.
  outdated('pg_inherits', 'old.inhrelid = c.oid OR old.inhparent = c.oid'),
  // The view was replaced.
  outdated('pg_rewrite', 'old.ev_class = c.oid'),
  // Another column took the place of one.
  outdated('pg_attribute', 'old.attrelid = c.oid AND old.attnum > 0'),
];

/** The locked tables: all that the transaction has read, including through views and functions. */
export const LOCKED = `SELECT relation FROM pg_catalog.pg_locks WHERE pid = pg_backend_pid() AND locktype = 'relation'`;

/** A table that the snapshot does not list is new. A new index does no harm. */
export const CHANGED_TABLES = `SELECT l.relation::regclass::text FROM (${LOCKED}) l
  CROSS JOIN txid_snapshot_xmax(txid_current_snapshot()) now (id)
  LEFT JOIN pg_catalog.pg_class c ON c.oid = l.relation
  LEFT JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
  WHERE CASE WHEN c.oid IS NULL THEN pg_get_indexdef(l.relation) IS NULL
    WHEN c.relkind IN ('r', 'p', 'v', 'm', 'f') THEN ${CHANGES.map((change) => `(${change})`).join(' OR ')} END`;

/** Functions have no locks, and nothing shows which ones a read calls. So every replaced, non-temporary one counts. */
export const CHANGED_FUNCTIONS = `SELECT p.proname::text FROM pg_catalog.pg_proc p
  CROSS JOIN txid_snapshot_xmax(txid_current_snapshot()) now (id)
  WHERE p.xmax::text <> '0' AND NOT pg_is_other_temp_schema(p.pronamespace) AND ${outdated('pg_proc', 'old.oid = p.oid')}`;
