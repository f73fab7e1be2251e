import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openLiveDatabase } from '../../../dist/read/containers/database/index.js';
import { randomRows, scriptOf } from '../random-rows.js';
import { everything, failureOf, openText, read, rowsOf, using } from '../support.js';

const KINDS = `CREATE TABLE "Odd""kinds" (id bigint GENERATED ALWAYS AS IDENTITY, key int, yes boolean, flag bit(1),
    raw bytea, code char(5), stamp timestamptz, local timestamp(3), amount numeric(30,2), ids bigint[], extra jsonb,
    PRIMARY KEY (key, id));
  COMMENT ON TABLE "Odd""kinds" IS '群成员';
  COMMENT ON COLUMN "Odd""kinds".id IS '编号; it''s \\ (1)';
  INSERT INTO "Odd""kinds" OVERRIDING SYSTEM VALUE VALUES (9223372036854775807, 1, true, '1', '\\xff005c27', 'ab',
    '2024-03-01 08:00:00Z', '2024-03-01 13:00:00.5', 12345678901234567890.10, '{9007199254740993,2}', '{"a": "\\n"}'),
    (-2, 2, false, '0', '名字', NULL, 'infinity', NULL, -1, NULL, NULL);
  CREATE TABLE log (line text);
  CREATE FUNCTION quoted() RETURNS void LANGUAGE plpgsql AS $f$ BEGIN PERFORM $$'$$;
INSERT INTO public.log VALUES ('function'); END $f$;
  CREATE FUNCTION atomic() RETURNS void LANGUAGE sql BEGIN ATOMIC SELECT CASE WHEN true THEN 1 END;
    INSERT INTO log VALUES ('atomic'); END;
  CREATE RULE noted AS ON DELETE TO "Odd""kinds" DO (INSERT INTO log VALUES ('a'); INSERT INTO log VALUES ('b');
    INSERT INTO log VALUES ('c'));`;
const rowsIn = (stamp) => [
  [
    '9223372036854775807',
    '1',
    'true',
    '1',
    'ff005c27',
    'ab',
    stamp,
    '2024-03-01 13:00:00.5',
    '12345678901234567890.10',
  ].concat('{9007199254740993,2}', '{"a": "\\n"}'),
  ['-2', '2', 'false', '0', '名字', null, 'infinity', null, '-1.00', null, null],
];
const FORMS = [
  '--no-owner',
  '--inserts --clean --create',
  '--column-inserts --on-conflict-do-nothing',
  '--rows-per-insert=7',
];

export function postgresTests(server) {
  const live = (name) => openLiveDatabase('postgres', server.url(name));
  const dumped = (name, flags, size) => openText(server.dump(name, ...flags.split(' ')), {}, size);

  test('the server and every form of its dump give the same definitions and values', async () => {
    const name = server.create(KINDS);
    const [described] = await using(live(name), async (database) => {
      expect(await rowsOf(database, 'Odd"kinds')).toEqual(rowsIn('2024-03-01 08:00:00+00'));
      return database.tables;
    });
    expect(described).toMatchObject({ primaryKey: ['key', 'id'], comment: '群成员' });
    expect(described.columns[0]).toEqual({ name: 'id', type: 'bigint', comment: "编号; it's \\ (1)" });
    for (const flags of [...FORMS, '--encoding=GBK', '--quote-all-identifiers', '--disable-dollar-quoting']) {
      expect(await everything(dumped(name, flags)), flags).toEqual({
        'Odd"kinds': rowsIn('2024-03-01 13:00:00+05'),
        log: [],
      });
      await using(dumped(name, flags), ({ tables, caveat }) => {
        const { columns, primaryKey, comment } = tables.find((table) => table.name === described.name);
        expect(caveat).toBeUndefined();
        expect(described, flags).toMatchObject({ columns, primaryKey, comment });
      });
    }
  });

  test('a table has the rows of its partitions and heirs, and schemas stay apart', async () => {
    const name =
      server.create(`CREATE TABLE parted (n int, twice int GENERATED ALWAYS AS (n * 2) STORED) PARTITION BY LIST (n);
      CREATE TABLE p1 PARTITION OF parted FOR VALUES IN (1); CREATE TABLE p2 PARTITION OF parted DEFAULT;
      CREATE TABLE t (n int); CREATE SCHEMA old; CREATE TABLE old.t (more text) INHERITS (t);
      INSERT INTO parted VALUES (1), (2); INSERT INTO t VALUES (3); INSERT INTO old.t VALUES (4, 'x');`);
    for (const open of [() => live(name), ...FORMS.map((flags) => () => dumped(name, flags))]) {
      await using(open(), async (database) => {
        expect(database.tables.map((table) => table.name).sort()).toEqual(['old.t', 'parted', 'public.t']);
        expect(await rowsOf(database, { table: 'parted', columns: ['n'] })).toEqual([['1'], ['2']]);
        expect(await rowsOf(database, 'public.t')).toEqual([['3'], ['4']]);
        expect(await rowsOf(database, 'old.t')).toEqual([['4', 'x']]);
      });
    }
    for (const flags of FORMS) expect(await read(dumped(name, flags), 'parted'), flags).toEqual([['1'], ['2']]);
    expect(await read(openText(server.dumpAll()), `${name}.old.t`)).toEqual([['4', 'x']]);
    const inSchema = openLiveDatabase('postgres', `${server.url(name)}?schema=old`);
    expect(await read(inSchema, { query: 'TABLE t' })).toEqual([['4', 'x']]);
  });

  test('an archive gets the command that converts it', async () => {
    const name = server.create('CREATE TABLE t (n int)');
    for (const flag of ['-Fc', '-Ft'])
      expect((await failureOf(dumped(name, flag))).remedy).toContain('pg_restore --file');
  });

  test('rows that a policy hides are an error, not absent', async () => {
    const name =
      server.create(`CREATE TABLE t (n int); INSERT INTO t VALUES (1); ALTER TABLE t ENABLE ROW LEVEL SECURITY;
      CREATE USER tenant PASSWORD 'tenant-secret'; GRANT SELECT ON t TO tenant`);
    const url = `postgres://tenant:tenant-secret@127.0.0.1:${server.port}/${name}`;
    expect((await failureOf(read(openLiveDatabase('postgres', url), 't'))).message).toContain('row-level security');
  });

  test('an index that is built meanwhile does no harm', async () => {
    const name = server.create('CREATE TABLE t (n int); INSERT INTO t VALUES (1)');
    await using(live(name), async (database) => {
      server.sql(name, 'CREATE INDEX ON t (n)');
      expect(await rowsOf(database, 't')).toEqual([['1']]);
    });
  });

  test('random text and ids come back the same from the server and its dumps', async () => {
    const property = fc.asyncProperty(randomRows, async (rows) => {
      const name = server.create(scriptOf(rows, (hex) => `convert_from('\\x${hex}', 'UTF8')`));
      expect(await read(live(name), 't')).toEqual(rows);
      for (const flags of FORMS) expect(await read(dumped(name, flags, 97), 't'), flags).toEqual(rows);
      server.sql(name, `ALTER DATABASE ${name} SET standard_conforming_strings = off`);
      expect(await read(dumped(name, '--inserts'), 't')).toEqual(rows);
    });
    await fc.assert(property, { seed: 14, numRuns: 5, endOnFailure: true });
  });

  test('a dump is refused wherever it is cut', async () => {
    const dump = server.dump(server.create(KINDS));
    for (let end = 32; end < dump.indexOf('dump complete') + 12; end += 11) {
      expect((await failureOf(openText(dump.subarray(0, end)))).finding?.code, `${end}`).toBe('file-truncated');
    }
  });
}
