import { expect, test } from 'vitest';
import { encode, read, readClean, refusal } from './support.js';

const table = (card) => `gid,uid,card\ng,u,${card}\n`;

function singleBytes(text, encoding) {
  const characters = new TextDecoder(encoding).decode(Uint8Array.from({ length: 256 }, (_, byte) => byte));
  return Buffer.from([...text].map((character) => characters.indexOf(character)));
}

test.each([
  ['euc-kr', '김민수', encode],
  ['euc-kr', '개발팀', encode],
  ['euc-kr', '안녕하세요', encode],
  ['windows-1251', 'Иван Петров', singleBytes],
  ['windows-1251', 'Анна', singleBytes],
  ['windows-1251', 'Москва', singleBytes],
  ['koi8-r', 'привет', singleBytes],
  ['windows-1252', 'Conceição', singleBytes],
])('%s text is not mistaken for GBK: %s', async (encoding, card, write) => {
  const bytes = write(table(card), encoding);
  expect(await refusal(bytes)).toMatchObject({
    code: 'bad-encoding',
    line: 2,
    message: expect.stringContaining(card.slice(-2)),
    remedy: expect.stringContaining(`--encoding ${encoding}`),
  });
  expect((await readClean(bytes, { encoding })).members[0].name_card).toBe(card);
});

test.each(['李明', '刘备', '曹操', '陈晨', '李鑫', '王琦', '老板', '管理', '测试', '爸爸', 'VIP群', 'Amy婷', '马'])(
  'short GBK text needs no flag: %s',
  async (card) => {
    const { members, codes } = await read(encode(table(card), 'gbk'));
    expect([members[0].name_card, codes]).toEqual([card, ['encoding-guessed']]);
  },
);

test('an ambiguous encoding shows both decodings', async () => {
  expect(
    (await read(encode(table('김수'), 'euc-kr')).catch((error) => ({ findings: [error.finding] }))).findings[0].message,
  ).toContain('"김수" in euc-kr');
});
