import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { encode, read, readClean, refusal } from './support.js';

const CLEAN = 'group_id,user_id,role,name_card\ng1,007,owner,张三\ng1,bo,member,李四\n';
const MEMBERS = [
  { group_id: 'g1', user_id: '007', role: 'owner', name_card: '张三' },
  { group_id: 'g1', user_id: 'bo', role: 'member', name_card: '李四' },
];
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('the same table, saved in other ways', () => {
  test.each(
    Object.entries({
      clean: CLEAN,
      'byte-order mark': `\uFEFF${CLEAN}`,
      'UTF-16LE': utf16(`\uFEFF${CLEAN}`),
      'UTF-16BE': utf16(`\uFEFF${CLEAN}`).swap16(),
      'UTF-16 with no mark': utf16(CLEAN),
      gzip: gzipSync(CLEAN),
      tabs: CLEAN.replaceAll(',', '\t'),
      semicolons: CLEAN.replaceAll(',', ';'),
      pipes: CLEAN.replaceAll(',', '|'),
      'a sep= line': `sep=^\r\n${CLEAN.replaceAll(',', '^')}`,
      CRLF: CLEAN.replaceAll('\n', '\r\n'),
      CR: CLEAN.replaceAll('\n', '\r'),
      'mixed line endings': CLEAN.replace('\n', '\r\r\n'),
      'no last line break': CLEAN.trimEnd(),
      'title rows': `Members, March\n导出时间: 2021-03-04,,,\n\n${CLEAN}`,
      'blank rows': CLEAN.replaceAll('\n', '\n,,,\n \n'),
      'trailing delimiters': CLEAN.replace(/(三|四)\n/g, '$1,,\n'),
      'an empty first column': CLEAN.replace(/^(?=.)/gm, ','),
      'a repeated header': CLEAN.replace('g1,bo', '\uFEFFgroup_id,user_id,role,name_card\ng1,bo'),
      'a second header in another order': CLEAN.replace('g1,bo', 'user_id,group_id,role,name_card\nbo,g1'),
      'every cell quoted': CLEAN.replace(/[^,\n]+/g, '"$&"'),
      'spaces around quoted cells': CLEAN.replace(/[^,\n]+/g, ' "$&" '),
      'formula-guarded ids': CLEAN.replace('007', '="007"'),
      'quoted formula-guarded ids': CLEAN.replace('007', '"=""007"""'),
      'an apostrophe before an id': CLEAN.replace('007', "'007"),
      'tab-padded cells': CLEAN.replace('007', '"\t007"').replace('张三', '"张三\t"').replace('bo', 'bo\t'),
      'a code fence and a row of dashes': `\`\`\`csv\n${CLEAN.replace('\n', '\n-,,,-\n')}\`\`\`\n`,
      'psql output':
        ' group_id | user_id | role | name_card\n----+----+----+----\n g1 | 007 | owner | 张三\n g1 | bo | member | 李四\n(2 rows)\n',
      'English headers': CLEAN.replace(/.*/, 'Group ID, USER-ID ,MemberRole,Name Card'),
      'Chinese headers and roles': '群号,用户ＩＤ（必填）,身份,群昵称\ng1,007,群主,张三\ng1,bo,普通成员,李四\n',
      'traditional headers': CLEAN.replace(/.*/, '群組編號,用戶ID,角色,群暱稱'),
      'two-language headers': CLEAN.replace(/.*/, '所在群组(group_id),m.user_id,Role/角色,群名片'),
    }),
  )('%s', async (_, content) => {
    expect((await readClean(content)).members).toEqual(MEMBERS);
  });
});

describe('encodings', () => {
  test('GBK is recognised, and that is reported', async () => {
    const { members, findings, inputs } = await read(encode(CLEAN, 'gbk'));
    expect(members).toEqual(MEMBERS);
    expect(inputs[0].encoding).toBe('gb18030');
    expect(findings).toMatchObject([{ code: 'encoding-guessed', line: 2, message: expect.stringContaining('张三') }]);
  });

  test('GBK is recognised after a long run of ASCII', async () => {
    const { members } = await read(
      Buffer.concat([Buffer.from(`gid,uid,card\n${'g,u,x\n'.repeat(30_000)}`), encode('g,v,王五\n', 'gbk')]),
    );
    expect(members.at(-1).name_card).toBe('王五');
  });

  test.each([
    ['big5', encode('gid,uid,card\ng,u,陳大文的家\n', 'big5'), '陳大文的家'],
    ['windows-1252', Buffer.from('gid,uid,card\ng,u,M\xfcller \x80\n', 'latin1'), 'Müller €'],
  ])('%s needs its name', async (encoding, bytes, card) => {
    expect(await refusal(bytes)).toMatchObject({
      code: 'bad-encoding',
      line: 2,
      remedy: expect.stringContaining('--encoding'),
    });
    expect((await readClean(bytes, { encoding })).members[0].name_card).toBe(card);
  });

  test('a UTF-8 file is not garbled by the encoding named for another', async () => {
    const { members, codes } = await read(CLEAN, { encoding: 'gbk' });
    expect(members).toEqual(MEMBERS);
    expect(codes).toEqual(['encoding-guessed']);
  });

  test('a damaged byte is reported with its line', async () => {
    expect(await refusal(Buffer.concat([Buffer.from(CLEAN), Buffer.from('g,u,,\xff\n', 'latin1')]))).toMatchObject({
      code: 'bad-encoding',
      line: 4,
    });
  });

  test.each(['å¼\u00a0ä¸‰', '锟斤拷', 'a\uFFFD', '???'])('text garbled earlier, as %s, is reported', async (card) => {
    expect((await read(`gid,uid,card\ng,u,${card}\n`)).codes).toEqual(['garbled-text']);
  });
});

describe('rows', () => {
  test('quoted cells keep delimiters, quotes, line breaks and spaces, and lines are counted', async () => {
    const { members, lines } = await readClean(
      'gid,uid,card\r\ng,a,"x,""y""\r\nz"\r\n\r\ng,b,5" disk\r\ng,c," c "\r\ng,d,""\r\n',
    );
    expect(members.map((member) => member.name_card)).toEqual(['x,"y"\r\nz', '5" disk', ' c ', undefined]);
    expect(lines).toEqual([2, 5, 6, 7]);
  });

  test('rows and lines survive the ends of chunks', async () => {
    const rows = Array.from({ length: 12_000 }, (_, at) => `群${at},u,"第\r\n""${at}"""\r\n`);
    const { members, lines } = await readClean(`gid,uid,card\r\n${rows.join('')}`);
    expect(members.map((member) => member.name_card)).toEqual(rows.map((_, at) => `第\r\n"${at}"`));
    expect(lines.at(-1)).toBe(24_000);
  });

  test("MySQL's backslash escapes", async () => {
    const { members } = await readClean('"gid","uid","card"\n"g","a","say \\"hi\\", ok"\n"g","b",\\N\n');
    expect(members.map((member) => member.name_card)).toEqual(['say "hi", ok', undefined]);
  });

  test('NULL words and short rows leave fields out', async () => {
    const { members } = await readClean('gid,uid,role,card\ng,a,NULL,\\N\ng,b\ng,c,,Nan\n');
    expect(members).toEqual([
      { group_id: 'g', user_id: 'a' },
      { group_id: 'g', user_id: 'b' },
      { group_id: 'g', user_id: 'c', name_card: 'Nan' },
    ]);
  });

  test('a row with a cell too many is invalid', async () => {
    expect((await read('gid,uid,card\ng,a,Lee, Ann\n')).problems).toMatchObject([
      { code: 'extra-cells', field: 'user_id', line: 2 },
    ]);
  });

  test('a stray quote that swallows rows is reported', async () => {
    expect((await read('gid,uid,card\ng,a,"Ann\ng,b,Bo\ng,c,Cy"\n')).findings).toMatchObject([
      { code: 'bad-quote', line: 2 },
    ]);
  });

  test('a total is skipped with a warning', async () => {
    const { pairs, codes } = await read('gid,uid\ng,a\n合计,1\n');
    expect([pairs, codes]).toEqual([['g a'], ['unread-content']]);
  });

  test('title lines name the group of each block', async () => {
    const { members } = await readClean(
      '群号:123 群名称:读书会\nQQ号,角色\n1001,群主\n群号：456\nQQ号,角色\n1002,管理员\n',
    );
    expect(members).toEqual([
      { group_id: '123', user_id: '1001', role: 'owner', group: { group_name: '读书会' } },
      { group_id: '456', user_id: '1002', role: 'admin' },
    ]);
  });

  test('a title line with no name is enough for the first block', async () => {
    expect((await readClean('群号:1\nQQ号\n11\n群号:2\n22\n')).pairs).toEqual(['1 11', '2 22']);
  });

  test('--columns names a table with no header, and renames one with a header', async () => {
    const columns = ['group_id', '-', 'user_id'];
    expect((await readClean('g,x,a\ng,y,b\n', { columns })).pairs).toEqual(['g a', 'g b']);
    expect((await readClean('gid,x,uid\ng,y,b\n', { columns })).pairs).toEqual(['g b']);
    expect((await refusal('g1,a,owner\ng1,b,member\n')).remedy).toContain('--columns');
    expect((await refusal('g1,a,private\ng2,b,public\n')).remedy).toContain('--columns');
  });

  test('a row with one id is a group only if it describes one', async () => {
    const { groups, users, problems } = await read('gid,gname,uid,user_name\ng,G,a,A\nh,Empty,,\n,,b,B\ni,,,\n,,c,\n');
    expect(groups).toEqual([{ group_id: 'h', group_name: 'Empty', implied: true }]);
    expect(users).toEqual([]);
    expect(problems).toMatchObject([
      { code: 'missing-id', field: 'group_id', line: 4 },
      { code: 'missing-id', field: 'user_id', line: 5 },
      { code: 'missing-id', field: 'group_id', line: 6 },
    ]);
  });
});

describe('member lists in one cell', () => {
  test.each(['a;b', '"a, b"', 'a|b', 'a、b', 'a，b', '"a\nb"', '"[""a"",""b""]"', `"['a', 'b']"`, '"{a,b}"', 'a,b'])(
    '%s',
    async (cell) => {
      const { groups, pairs } = await readClean(`group_id,admins,members\ng,a,${cell}\n`);
      expect(groups).toEqual([{ group_id: 'g', list: 'complete' }]);
      expect(pairs).toEqual(['g a admin', 'g a', 'g b']);
    },
  );

  test('an unknown list is not an empty one', async () => {
    const { groups } = await readClean('group_id,members\na,\nb,NULL\nc,[]\n');
    expect(groups.map((group) => group.list)).toEqual(['complete', 'incomplete', 'complete']);
  });

  test('a list that was cut off is invalid', async () => {
    const { groups, codes } = await read('group_id,members\ng,"[""a"",""b"\n');
    expect([groups[0].list, codes]).toEqual(['incomplete', ['unreadable-value']]);
  });

  test('spaces separate ids only with a warning', async () => {
    const { pairs, codes } = await read('group_id,members\ng,a b\n');
    expect([pairs, codes]).toEqual([['g a', 'g b'], ['suspect-id']]);
  });

  test('a count is not a list', async () => {
    const { members, codes } = await read('group_id,name,members\ng,G,12\nh,H,3\n');
    expect([members, codes]).toEqual([[], ['ambiguous-column']]);
  });

  test("a user's groups", async () => {
    expect((await readClean('user_id,groups\na,g;h\n')).pairs).toEqual(['g a', 'h a']);
  });
});
