// Finds English word by word: any Latin word counts unless it is allowed here. So the tests' ids hold a digit.

import { expect } from 'vitest';
import { CATALOGUES, loadCatalogue } from '../../src/lang/words.js';
import { INPUT_CODES, RUN_CODES } from '../../src/model/finding-codes.js';
import { FIELDS } from '../../src/model/records.js';

await loadCatalogue('zh');

export const CODES = [...INPUT_CODES, ...RUN_CODES];
export const CHINESE = /\p{Script=Han}/u;

const NAMES = new Set([
  ...CODES,
  ...FIELDS,
  ...`im-migrate init doctor import sync verify export status rollback sandbox help
      tencent iflytek netease mysql postgres csv json jsonl xlsx zh en`.split(/\s+/),
]);

/** None of these may appear next to another, as words do in a sentence. */
const TERMS = new Set(
  [
    'API ASCII CSV HTML HTTP ID IM JSON MB SQL UTC Excel Unix cron mysqldump', // products and formats
    'SELECT TIMESTAMP DATETIME ECONNREFUSED sslmode', // SQL and the system
    'accid token size Private Public Community advanced', // the vendors' names
    'admin member public private community chatroom avchatroom open closed approval', // values of fields
    'all none admins mentions discard',
    'members valid deleted stale deactivated', // what a column or its value is mapped to
    'dmy mdy source target text times owners ids friends blocks messages mutual directed ROLE', // values of flags
  ].flatMap((words) => words.split(' ')),
);

const EXCUSED = [
  /“[^”\n]*”|`[^`\n]*`|"values"/g, // the user's text, a name in code
  /^ {2}im-migrate \w+ [ -~]*$/g, // an example in help
  /<[\w=,|%]+>|\[(?:options|command|files\.\.\.)\]/g, // a placeholder in help
  /https?:\/\/[\w.:]+|probe-\.\.\.|@TGS#/g, // an address, the start of a group's name or id
  /(?<![\w-])--?[a-zA-Z][\w-]*(?: (?:\S*=[!-~]*|[A-Z]+\b))?/g, // a flag and its value
  /[\w.-]*(?:[/\\_\d]|\.[a-z])[\w./\\-]*/g, // a path, a field, a variable, an id
  /Tencent Cloud Chat|NetEase Yunxin|JSON Lines|CREATE TABLE|Ctrl-C/g,
  /\b[A-Za-z]*[a-z][A-Z]\w*/g, // a vendor's call or key
];

function keysOf(catalogue, path) {
  if (typeof catalogue !== 'object') return [path];
  return Object.entries(catalogue).flatMap(([key, entry]) => keysOf(entry, path ? `${path}.${key}` : key));
}
const KEYS = new Set(keysOf(CATALOGUES.en));

/** What no language should show: a raw value, or the key of a message. */
export function debrisIn(text) {
  const keys = (text.match(/\w+(?:\.[\w-]+)+/g) ?? []).filter((key) => KEYS.has(key));
  return [...keys, ...(text.match(/\[object \w+\]|\b(?:undefined|NaN)\b|"says"/g) ?? [])];
}

/** The English of each line that has some. `quoted` matches what a vendor, a server or the user wrote. */
export function englishIn(text, quoted) {
  return text.split(/[\r\n]+/).flatMap((line) => {
    const ours = quoted ? line.replace(new RegExp(quoted, 'g'), '·') : line;
    const rest = EXCUSED.reduce((left, excused) => left.replace(excused, '·'), ours);
    const runs = (rest.match(/[A-Za-z][A-Za-z-]*(?: [A-Za-z][A-Za-z-]*)*/g) ?? []).filter((run) => {
      const words = run.split(' ').filter((word) => !NAMES.has(word));
      return words.length > 1 || words.some((word) => !TERMS.has(word));
    });
    return runs.length > 0 ? [`${runs.join(' | ')} <- ${line.trim()}`] : [];
  });
}

export function expectChinese(text, label, quoted) {
  expect.soft(text, label).toMatch(CHINESE);
  const left = [...englishIn(text, quoted), ...debrisIn(text)];
  expect.soft(left.length, [label, ...left, ''].join('\n')).toBe(0);
}

/** Shows that `expectChinese` would have failed on the same text in English. */
export function expectEnglish(text, label, quoted) {
  expect.soft(englishIn(text, quoted), `${label}: ${text}`).not.toEqual([]);
  expect.soft(debrisIn(text), label).toEqual([]);
}

export const EXPECT = { zh: expectChinese, en: expectEnglish };
