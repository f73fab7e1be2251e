import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { KnownError } from '../../src/model/errors.js';
import { readInputs } from '../../src/read/index.js';
import { english, rethrowInEnglish } from '../support/english.js';

const root = mkdtempSync(join(tmpdir(), 'im-migrate-read-'));
let folders = 0;
afterAll(() => rmSync(root, { recursive: true, force: true }));

export const DEFAULTS = { map: {}, roleMap: {}, timezone: 'Asia/Shanghai' };
/** 2021-03-04 05:06:07 in Shanghai. */
export const T = 1614805567;

/** Text and bytes are written as they are, anything else as JSON. */
export function save(content, name = 'input') {
  const folder = join(root, String(folders++));
  mkdirSync(folder, { recursive: true });
  const path = join(folder, name);
  writeFileSync(path, typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content));
  return path;
}

/** Reads inputs into lists of flat records: ids, values and notes side by side. */
export async function collect(inputs, options = {}) {
  const result = { users: [], groups: [], members: [], lines: [], problems: [], findings: [], inputs: [] };
  const keep = (list, record, at, { problems = [], sublist, creator, erased, ...notes } = {}) => {
    list.push({ ...record, ...notes });
    result.lines.push(at.line);
    result.problems.push(...problems.map((problem) => ({ ...english(problem), line: at.line })));
  };
  await readInputs(
    inputs,
    { ...DEFAULTS, ...options },
    {
      user: (user_id, values, at, notes) => keep(result.users, { user_id, ...values }, at, notes),
      group: (group_id, values, at, notes) => keep(result.groups, { group_id, ...values }, at, notes),
      member: (group_id, user_id, values, at, notes) =>
        keep(result.members, { group_id, user_id, ...values }, at, notes),
      finding: (finding) => result.findings.push(english(finding)),
      input: (summary) => result.inputs.push(english(summary)),
    },
  ).catch(rethrowInEnglish);
  result.pairs = result.members.map(({ group_id, user_id, role }) =>
    [group_id, user_id, role].filter(Boolean).join(' '),
  );
  result.codes = [...result.problems, ...result.findings].map(({ code }) => code);
  return result;
}

export function read(content, { name, set, ...options } = {}) {
  return collect([{ path: save(content, name), set }], options);
}

/** Like `read`, and expects no problem and no warning. */
export async function readClean(content, options) {
  const result = await read(content, options);
  expect([...result.problems, ...result.findings]).toEqual([]);
  return result;
}

/** The finding, or for a usage error the message and remedy, that reading stops with. */
export async function refusal(content, options) {
  const error = await read(content, options).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(KnownError);
  return error.finding ?? { code: error.name, message: error.message, remedy: error.remedy };
}

export function jsonLines(...records) {
  return records.map((record) => `${JSON.stringify(record)}\n`).join('');
}

/** Node can only decode legacy encodings, so this finds each character's two bytes by trying them. */
export function encode(text, encoding) {
  const decoder = new TextDecoder(encoding);
  const bytes = new Map();
  for (let lead = 0x81; lead < 0xff; lead++) {
    for (let trail = 0x40; trail < 0xff; trail++) bytes.set(decoder.decode(Uint8Array.of(lead, trail)), [lead, trail]);
  }
  return Buffer.from(
    [...text].flatMap((character) => (character < '\x80' ? character.charCodeAt(0) : bytes.get(character))),
  );
}
