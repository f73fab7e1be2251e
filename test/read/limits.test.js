import { execFileSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test, vi } from 'vitest';
import { readInputs } from '../../src/read/index.js';
import { LIMITS } from '../../src/read/limits.js';
import { collect, DEFAULTS, refusal, save } from './support.js';

const TABLE = 'gid,uid,card\ng,a,x\n';
const LONG_TABLE = TABLE + 'g,b,y\n'.repeat(50_000);

test.each([
  ['an empty file', () => '\uFEFF \n', 'file-empty', undefined],
  ['an unclosed quote', () => `${TABLE}g,b,"y\ng,c,z\n`, 'bad-quote', 3],
  ['text after a closing quote', () => `${TABLE}g,b,"y\ng,c,"z"\n`, 'bad-quote', 3],
  ['a table cut within a row', () => `${TABLE}g,b`, 'file-truncated', 3],
  ['a table cut within a character', () => Buffer.from(`${TABLE}g,b,张三`).subarray(0, -1), 'file-truncated', 3],
  ['cut gzip', () => gzipSync(LONG_TABLE).subarray(0, -12), 'file-truncated', undefined],
  ['cut JSON', () => '[\n{"gid":"g","uid":"a"},\n{"gid":"g"', 'file-truncated', 3],
  ['cut JSON Lines', () => '{"gid":"g","uid":"a"}\n{"gid":"g","uid":"b', 'file-truncated', 2],
  ['bad JSON', () => '[\n{"gid":"g" "uid":"a"}]', 'bad-json', 2],
  ['a Python dump', () => "[{'gid': 'g'}]", 'bad-json', 1],
  [
    'binary data',
    () => Buffer.from(Array.from({ length: 999 }, (_, at) => (at * 37) % 256)),
    'unsupported-format',
    undefined,
  ],
  ['an old workbook', () => Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'unsupported-format', undefined],
  ['a web page', () => '<!DOCTYPE html><p>Sign in', 'unsupported-format', 1],
  ['a long value', () => `${TABLE}g,b,${'y'.repeat(LIMITS.field + 1)}\n`, 'input-too-large', 3],
  ['a long row', () => `${TABLE}g,b,"${'y'.repeat(LIMITS.row + 200_000)}`, 'input-too-large', 3],
  ['a long JSON string', () => `["${'y'.repeat(LIMITS.row + 200_000)}"]`, 'input-too-large', 1],
  ['a wide row', () => `${TABLE}${'y,'.repeat(LIMITS.columns + 1)}\n`, 'input-too-large', 3],
  ['deep nesting', () => '['.repeat(100_000), 'input-too-large', 1],
  ['a record of endless values', () => `{"members":[${'0,'.repeat(LIMITS.jsonValues * 1.4)}0]}`, 'input-too-large', 1],
  [
    'a gzip bomb',
    () => gzipSync(Buffer.alloc(LIMITS.unpackedGrace * 1.1, ' ').fill('[', 0, 1)),
    'input-too-large',
    undefined,
  ],
])('%s is refused', async (_, make, code, line) => {
  expect(await refusal(make())).toMatchObject({ code, line });
});

test('a missing file and a folder are named as such', async () => {
  const folder = dirname(save(''));
  await expect(collect([{ path: `${folder}/none` }])).rejects.toThrow('no such file');
  await expect(collect([{ path: folder }])).rejects.toThrow('folder');
});

function readWith(path, onFirstMember, options) {
  const member = vi.fn().mockImplementationOnce(onFirstMember);
  return readInputs([{ path }], { ...DEFAULTS, ...options }, { member, finding() {}, input() {} });
}

test('a file that changes while it is read is refused', async () => {
  const path = save(LONG_TABLE);
  await expect(readWith(path, () => appendFileSync(path, 'g,c,z\n'))).rejects.toMatchObject({
    finding: { code: 'file-changed' },
  });
});

test('an abort stops the reading with its own reason', async () => {
  const controller = new AbortController();
  const reason = new Error('stop');
  await expect(readWith(save(LONG_TABLE), () => controller.abort(reason), { signal: controller.signal })).rejects.toBe(
    reason,
  );
});

test('standard input is read, in chunks of any size', async () => {
  const bytes = [...gzipSync(TABLE)].map((byte) => Buffer.of(byte));
  const stdin = vi.spyOn(process, 'stdin', 'get').mockReturnValue(Readable.from(bytes));
  onTestFinished(() => stdin.mockRestore());
  expect(await collect([{ path: '-' }])).toMatchObject({ pairs: ['g a'], inputs: [{ file: 'stdin' }] });
});

test.skipIf(process.platform === 'win32')('a named pipe is read', async () => {
  const path = `${save('')}.pipe`;
  execFileSync('mkfifo', [path]);
  const [{ pairs }] = await Promise.all([collect([{ path }]), writeFile(path, TABLE)]);
  expect(pairs).toEqual(['g a']);
});
