import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openLiveDatabase } from '../../../../dist/read/containers/database/index.js';
import { createZone } from '../../../../dist/read/values/zone.js';
import { english } from '../../../support/english.js';
import { declarationsOf } from '../declared.js';
import { randomRows, scriptOf } from '../random-rows.js';
import { everything, failureOf, openText, read, rowsOf, using } from '../support.js';
import { numbers } from './snapshots.js';

const KINDS = `SET sql_mode = ''; CREATE TABLE \`odd\`\`kinds\` (
    id bigint unsigned COMMENT '编号, it''s (1)', \`key\` int(5) zerofill, flag bit(1), mask bit(64), yes boolean,
    uuid binary(16), name varbinary(20), stamp timestamp NULL, local datetime(3), amount decimal(30,2),
    role enum('a,b','it''s'), extra json, twice int AS (yes * 2), PRIMARY KEY (\`key\`, id)) COMMENT '群成员';
  INSERT INTO \`odd\`\`kinds\` VALUES (18446744073709551615, 42, 1, 0x275c00000000000a, true,
    0xff275c000a0d1a22605c275c81270001, '名字', '2024-03-01 13:00:00', '2024-03-01 13:00:00.5',
    12345678901234567890.10, 'it''s', '{"a": 1}', DEFAULT), (2, 43, 0, 0, false, NULL, '', 0, 0, -1, NULL, NULL, DEFAULT);
  CREATE TABLE log (line text);
  CREATE VIEW seen AS SELECT id FROM \`odd\`\`kinds\`;
  DELIMITER //
  CREATE TRIGGER noted AFTER DELETE ON \`odd\`\`kinds\` FOR EACH ROW BEGIN SET @a = 1;
INSERT INTO log VALUES ('trigger'); END//
  CREATE PROCEDURE note() BEGIN SELECT 1; -- it's
INSERT INTO log VALUES ('procedure'); END//
  CREATE EVENT daily ON SCHEDULE EVERY 1 DAY DO INSERT INTO log VALUES ('event')//`;
const ROWS = [
  ['18446744073709551615', '00042', '1', '2836141865336569866', '1', 'ff275c000a0d1a22605c275c81270001', '名字'].concat(
    '2024-03-01 08:00:00Z',
    '2024-03-01 13:00:00.500',
    '12345678901234567890.10',
    "it's",
    '{"a": 1}',
    '2',
  ),
  ['2', '00043', '0', '0', '0', null, '', '0000-00-00 00:00:00', '0000-00-00 00:00:00.000', '-1.00', null, null, '0'],
];

export function mysqlTests(server) {
  const live = (name, options) => openLiveDatabase('mysql', server.url(name), options);

  test('the server, a login that may only read, and the dump declare the same', async () => {
    const name = server.create(`CREATE TABLE people (id int PRIMARY KEY, login varchar(20) UNIQUE,
        code varchar(9) COLLATE utf8mb4_bin, a int, b int, UNIQUE (a, b)) CHARSET utf8mb4;
      CREATE TABLE seats (\`wh\`\`o\` int, a int, b int, role enum('it''s', '群主'), state int CHECK (state IN (-1, 2)),
        kind varchar(5), CHECK (kind IN ('x', 'y')), CHECK (a IN (1, 2) OR b = 1),
        FOREIGN KEY (\`wh\`\`o\`) REFERENCES people (id), FOREIGN KEY (a, b) REFERENCES people (a, b)) COLLATE utf8mb4_bin`);
    const expected = {
      'people.id': { isUnique: true },
      'people.login': { isUnique: true, ignoresCase: true },
      'people.code': { ignoresCase: false },
      'seats.wh`o': { references: { table: 'people', column: 'id' } },
      'seats.role': { ignoresCase: false, choices: ["it's", '群主'] },
      'seats.state': { choices: ['-1', '2'] },
      'seats.kind': { ignoresCase: false, choices: ['x', 'y'] },
    };
    expect(await declarationsOf(live(name))).toEqual(expected);
    expect(await declarationsOf(openText(server.dump(name)))).toEqual(expected);
    server.sql(name, `CREATE USER viewer IDENTIFIED BY 'look'; GRANT SELECT ON ${name}.* TO viewer`);
    const url = `mysql://viewer:look@127.0.0.1:${server.port}/${name}`;
    expect(await declarationsOf(openLiveDatabase('mysql', url))).toEqual(expected);
  });

  test('a script gets the ids that the server gives it', async () => {
    const script = `CREATE TABLE t (id bigint AUTO_INCREMENT PRIMARY KEY, n int) AUTO_INCREMENT = 5;
      INSERT INTO t (n) VALUES (1), (2); INSERT INTO t VALUES (2, 3); INSERT INTO t VALUES (NULL, 4);
      INSERT INTO t VALUES (9007199254740993, 5); INSERT INTO t VALUES (DEFAULT, 6);
      ALTER TABLE t AUTO_INCREMENT = 9007199254741001; INSERT INTO t (n) VALUES (7);`;
    const query = 'SELECT id, n FROM t ORDER BY n';
    expect(await read(openText(script), 't')).toEqual(await read(live(server.create(script)), { query }));
  });

  test('UTF-8 in a latin1 column is repaired, from the server and from its dump', async () => {
    const texts = ['登山群', 'Zoë', String.fromCodePoint(...Array.from({ length: 64 }, (_, n) => 0x400 + n))];
    const values = texts.map((text) => `(0x${Buffer.from(text).toString('hex')})`);
    const name = server.create(`CREATE TABLE t (a text CHARSET latin1); INSERT INTO t VALUES ${values}, ('café')`);
    const options = { encoding: 'utf8-in-latin1' };
    expect((await read(live(name), 't'))[1]).toEqual(['ZoÃ«']);
    expect((await read(live(name, options), 't')).flat()).toEqual([...texts, 'café']);
    expect((await read(openText(server.dump(name), options), 't')).flat()).toEqual([...texts, 'café']);
  });

  test('the server and every form of its dump give the same definitions and values', async () => {
    const name = server.create(KINDS);
    const [described] = await using(live(name), async (database) => {
      expect(await rowsOf(database, 'odd`kinds')).toEqual(ROWS);
      expect(await rowsOf(database, 'seen')).toHaveLength(2);
      return database.tables.filter((table) => table.name === 'odd`kinds');
    });
    expect(described).toMatchObject({ primaryKey: ['key', 'id'], comment: '群成员' });
    const type = server.isMariadb ? 'bigint(20) unsigned' : 'bigint unsigned';
    expect(described.columns[0]).toEqual({ name: 'id', type, comment: "编号, it's (1)" });
    // MySQL's tool writes no values for a generated column.
    const dumped = server.isMariadb ? ROWS : ROWS.map((row) => row.slice(0, -1));
    for (const flags of [
      '--opt',
      '--hex-blob --complete-insert --skip-extended-insert',
      '--databases --replace --no-autocommit',
      '--skip-comments --insert-ignore',
      '--default-character-set=gbk',
    ]) {
      const dump = server.dump(name, '--routines', '--events', ...flags.split(' '));
      expect(await everything(openText(dump)), flags).toEqual({ 'odd`kinds': dumped, log: [] });
      await using(openText(dump), ({ tables, caveat }) => {
        expect(caveat).toBeUndefined();
        const { columns, primaryKey, comment } = tables[1];
        expect(described).toMatchObject({ primaryKey, comment });
        expect(columns.slice(0, 10)).toEqual(described.columns.slice(0, 10));
      });
    }
  });

  test("MySQL's first login after a restart works over a socket, and without TLS only if allowed", async ({ skip }) => {
    skip(server.isMariadb);
    const name = server.create('');
    const firstLogin = (options) => {
      server.sql(name, 'FLUSH PRIVILEGES');
      return read(openLiveDatabase('mysql', `${server.url(name)}?${options}`), { query: 'SELECT 1' });
    };
    for (const options of ['', `socket=${server.socket}`, 'useSSL=false&allowPublicKeyRetrieval=true']) {
      expect(await firstLogin(options), options).toEqual([['1']]);
    }
    expect((await failureOf(firstLogin('useSSL=false'))).remedy).toContain('allowPublicKeyRetrieval=true');
  });

  test('a TIMESTAMP has a zone only where the dump states one', async () => {
    const name = server.create(KINDS);
    const stamp = { table: 'odd`kinds', columns: ['stamp'], limit: 1 };
    expect(await read(openText(server.dump(name, '--skip-tz-utc')), stamp)).toEqual([['2024-03-01 13:00:00']]);
    const plain = server.create('CREATE TABLE t (stamp timestamp NULL); INSERT INTO t VALUES (NOW())');
    await using(openText(server.dump(plain, '--no-create-info')), ({ tables: [table] }) => {
      expect(english(table)).toMatchObject({
        unnamed: true,
        caveat: { message: expect.stringContaining('TIMESTAMP') },
      });
    });
  });

  test("a query's zoneless times are in the zone that they will be read in", async () => {
    const query = 'SELECT FROM_UNIXTIME(1709280000), stamp, local FROM `odd``kinds` LIMIT 1';
    expect(await read(live(server.create(KINDS), { zone: createZone('Asia/Shanghai') }), { query })).toEqual([
      ['2024-03-01 16:00:00', '2024-03-01 16:00:00+08:00', '2024-03-01 13:00:00.500'],
    ]);
  });

  test('dumps in other character sets', async () => {
    for (const [charset, text] of [
      ['gbk', "淺'\\淺"],
      ['big5', '許功蓋'],
      ['sjis', "表'ソ"],
      ['latin1', 'é€’'],
    ]) {
      const name = server.create(scriptOf([['1', '1', text, text]], (hex) => `_utf8mb4 X'${hex}'`));
      const dump = server.dump(name, `--default-character-set=${charset}`);
      expect(await read(openText(dump), 't'), charset).toEqual([['1', '1', text, text]]);
    }
  });

  test('tables of one name in two databases stay apart', async () => {
    const [a, b] = [1, 2].map((n) => server.create(`CREATE TABLE t (n int); INSERT INTO t VALUES (${n})`));
    const dump = server.dump(b, '--databases', a);
    expect(await everything(openText(dump))).toEqual({ [`${a}.t`]: [['1']], [`${b}.t`]: [['2']] });
    expect((await failureOf(read(openText(dump), 't'))).remedy).toContain(`"${a}.t", "${b}.t"`);
  });

  test("the server's row limit cuts nothing, and a table with no snapshots is reported", async () => {
    const name = server.create(
      `CREATE TABLE t ENGINE=MyISAM AS SELECT seq FROM ${numbers(9)}; SET GLOBAL sql_select_limit=2`,
    );
    try {
      await using(live(name), async (database) => {
        expect(await rowsOf(database, 't')).toHaveLength(9);
        expect(english(database.tables[0].caveat.message)).toContain('MyISAM');
      });
    } finally {
      server.sql(name, 'SET GLOBAL sql_select_limit = DEFAULT');
    }
  });

  test('random text and ids come back the same from the server and its dumps', async () => {
    const property = fc.asyncProperty(randomRows, async (rows) => {
      const name = server.create(scriptOf(rows, (hex) => `_utf8mb4 X'${hex}'`));
      expect(await read(live(name), 't')).toEqual(rows);
      for (const flag of ['--opt', '--skip-extended-insert', '--compact']) {
        expect(await read(openText(server.dump(name, flag), {}, 97), 't'), flag).toEqual(rows);
      }
    });
    await fc.assert(property, { seed: 14, numRuns: 6, endOnFailure: true });
  });

  test('a dump is refused wherever it is cut', async () => {
    const dump = server.dump(server.create(KINDS));
    for (let end = dump.indexOf('Distrib'); end < dump.indexOf('-- Dump completed') + 16; end += 13) {
      expect((await failureOf(openText(dump.subarray(0, end)))).finding?.code, `${end}`).toBe('file-truncated');
    }
  });
}
