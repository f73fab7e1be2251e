import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { LIMITS } from '../../src/read/limits.js';
import { read, refusal } from './support.js';

/** Enough to span several chunks, and odd, so that no chunk holds an exact multiple of them. */
const MANY = 150_001;

const SPACED = ['\n', '\r\n', ' \t \n', '\n \r\n\t\n  \n\r\n \n   \n'];
const INSERT = "INSERT INTO group_members VALUES ('g','a')";
const TABLE = 'CREATE TABLE group_members (gid text, uid text);\n';

/** Each has a start, two rows, an end, and the lines that are blank in that format. */
const FORMS = {
  CSV: ['gid,uid\n', 'g,a\n', 'g,b\n', '', [...SPACED, '\r', ',\n', ' , ,\r\n', '\n\r\r\n,\r']],
  'escaped text': ['gid\tuid\tcard\n', 'g\ta\tx\\\\y\\nz\n', 'g\tb\t\\N\n', '', [...SPACED, '\t\t\n']],
  'a printed table': ['| gid | uid |\n|-----|-----|\n', '| g | a |\n', '| g | b |\n', '', [...SPACED, '\r']],
  'JSON Lines': ['', '{"gid":"g","uid":"a"}\n', '{"gid":"g","uid":"b"}\n', '', [...SPACED, '\r', ',\n']],
  'a JSON array': ['[\n', '{"gid":"g","uid":"a"},\n', '{"gid":"g","uid":"b"}\n', ']', [...SPACED, '\r']],
};

const lineAfter = (text) => text.split(/\r\n?|\n/).length;

describe.for(Object.entries(FORMS))('in %s', ([, [start, first, second, end, blanks]]) => {
  test.each(blanks)('rows keep their lines around many of %j', async (blank) => {
    const gap = blank.repeat(MANY);
    const before = start + (start ? blank.repeat(61) : '');
    const text = before + first + gap + second + gap + end;
    const { lines } = await read(text);
    expect(lines).toEqual([lineAfter(before), lineAfter(before + first + gap)]);
  });
});

const DUMPS = {
  statements: [`${INSERT};\n`, "INSERT INTO group_members VALUES ('g');\n", [...SPACED, ';\n']],
  'statements with no semicolon': [`${INSERT}\n`, "INSERT INTO group_members VALUES ('g');\n", SPACED],
  values: [`${INSERT},\n`, "('g');\n", SPACED],
};

describe.for(Object.entries(DUMPS))("between a dump's %s", ([, [first, short, blanks]]) => {
  test.each(blanks)('a short row is refused at its line after many of %j', async (blank) => {
    const before = TABLE + first + blank.repeat(MANY);
    expect(await refusal(before + short)).toMatchObject({ code: 'bad-dump', line: lineAfter(before) });
    expect((await read(before + short.replace("'g'", "'g','b'") + blank.repeat(MANY))).pairs).toEqual(['g a', 'g b']);
  });
});

test.each(['\n', '\r\n', '\r', ' \t\n', ',,\n'])('a header is found under many of %j', async (blank) => {
  const { pairs, lines } = await read(gzipSync(`${blank.repeat(MANY)}gid,uid\ng,a`));
  expect([pairs, lines]).toEqual([['g a'], [MANY + 2]]);
});

test.each(['\n', '\r', ',,\r\n', ';;\n', '|||\n', '\t\t\n'])('a file of only %j holds no records', async (blank) => {
  expect((await read(blank.repeat(MANY))).codes).toEqual(['no-records']);
});

test('a gzip of blank lines is refused for its size', async () => {
  const packed = gzipSync(Buffer.alloc(LIMITS.unpackedGrace * 1.1, '\n'));
  expect(await refusal(packed)).toMatchObject({ code: 'input-too-large' });
});

test('blank lines within a value are kept', async () => {
  const card = `x${'\n \n'.repeat(100)}y`;
  const rule = '+-----+-----+------+\n';
  for (const text of [
    `gid,uid,card\ng,a,"${card}"\ng,b,z\n`,
    `${rule}| gid | uid | card |\n${rule}| g | a | ${card} |\n| g | b | z |\n${rule}`,
  ]) {
    const { members, lines } = await read(text);
    expect([members[0].name_card, lines[1] - lines[0]]).toEqual([card, 201]);
  }
});

test.each([
  [
    'a bad byte',
    (gap) => Buffer.concat([Buffer.from(`gid,uid\ng,张三\n${gap}g,x`), Buffer.of(0xff, 10)]),
    'bad-encoding',
  ],
  ['bad JSON', (gap) => `{"gid":"g",\n"uid":"a"}\n${gap}  }`, 'bad-json'],
  ['a row of too many delimiters', (gap) => `gid,uid\ng,a\n${gap}${','.repeat(LIMITS.columns)}\n\n`, 'input-too-large'],
])('%s after blank lines is refused at its line', async (_, make, code) => {
  expect(await refusal(make('\n'.repeat(MANY)))).toMatchObject({ code, line: MANY + 3 });
});
