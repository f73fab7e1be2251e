import { expect, test } from 'vitest';
import { read, readClean, refusal } from './support.js';

const rows = ({ members }) => members.map(({ group_id, user_id, name_card }) => [group_id, user_id, name_card]);

test.each(
  Object.entries({
    mysql: `
mysql> select * from m;
+-----+----------+-----+
| gid | card     | uid |
+-----+----------+-----+
|   1 | 张三 a|b | ann |
|   1 | NULL     | bob |
+-----+----------+-----+
2 rows in set (0.00 sec)

mysql> `,
    psql: `
 gid |   card   | uid
-----+----------+-----
   1 | 张三 a|b | ann
   1 |          | bob
(2 rows)
`,
    'sqlite3 box': `
┌─────┬──────────┬─────┐
│ gid │   card   │ uid │
├─────┼──────────┼─────┤
│ 1   │ 张三 a|b   │ ann │
│ 1   │          │ bob │
└─────┴──────────┴─────┘`,
    DuckDB: `
┌───────┬──────────┬─────────┐
│  gid  │   card   │   uid   │
│ int32 │ varchar  │ varchar │
├───────┼──────────┼─────────┤
│     1 │ 张三 a|b │ ann     │
│     1 │          │ bob     │
├───────┴──────────┴─────────┤
│ 2 rows           3 columns │
└────────────────────────────┘`,
    'columns padded by characters': `
gid  card    uid
---  ------  ---
1    张三 a|b  ann
1            bob`,
    'columns padded by width': `
gid  card      uid
---  --------  ---
1    张三 a|b  ann
1              bob`,
    sqlcmd: `
gid         card     uid
----------- -------- --------
          1 张三 a|b   ann
          1 NULL     bob

(2 rows affected)`,
    Markdown: `
\`\`\`
| gid | card | uid |
|--:|:-:|---|
| 1 | 张三 a\\|b | ann |
|1||bob|
\`\`\``,
  }),
)('%s', async (_, text) => {
  for (const content of [text, text.replaceAll('\n', '\r\n')]) {
    expect(rows(await readClean(content))).toEqual([
      ['1', 'ann', '张三 a|b'],
      ['1', 'bob', undefined],
    ]);
  }
});

test.each(
  Object.entries({
    mysql:
      '+-----+-----+------+\n| gid | uid | card |\n+-----+-----+------+\n| g   | a   | x\ny  |\n| g   | b   | C++  |\n',
    psql: ' gid | uid | card \n-----+-----+------\n g   | a   | x   +\n     |     | y\n g   | b   | C++\n',
    'sqlite3 column': 'gid  uid  card\n---  ---  ----\ng    a    x   \n          y   \n\ng    b    C++ \n',
    'sqlite3 box':
      '│ gid │ uid │ card │\n├─────┼─────┼──────┤\n│ g   │ a   │ x    │\n│     │     │ y    │\n├─────┼─────┼──────┤\n│ g   │ b   │ C++  │\n',
  }),
)('a value of two lines in %s', async (_, text) => {
  expect(rows(await readClean(text))).toEqual([
    ['g', 'a', 'x\ny'],
    ['g', 'b', 'C++'],
  ]);
});

test('psql: a plus that ends a value is not a continuation mark', async () => {
  const text = ' gid | card | uid \n-----+------+-----\n g   | x   +| C++\n     | y    | \n';
  expect(rows(await readClean(text))).toEqual([['g', 'C++', 'x\ny']]);
});

test('a second table has its own columns', async () => {
  const text = 'gid  uid\n---  ---\ng    a\n\nuser_id   gid\n--------  ---\nbenjamin  h\n';
  expect((await readClean(text)).pairs).toEqual(['g a', 'h benjamin']);
});

test('an ambiguous vertical bar makes the row invalid', async () => {
  expect((await read('| gid | card | uid |\n|---|---|---|\n| g | a | b | c |\n')).codes).toEqual(['extra-cells']);
});

test.each(['│ g   │ an', '│ g   │ ann │\n│ ·   │ ·   │\n'])(
  'a table that is incomplete is refused: %j',
  async (body) => {
    expect((await refusal(`│ gid │ uid │\n├─────┼─────┤\n${body}`)).code).toBe('file-truncated');
  },
);
