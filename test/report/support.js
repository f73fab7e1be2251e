import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import { onTestFinished } from 'vitest';

export const HEADER = ['group_id', 'group_name', 'user_id', 'role', 'join_time', 'name_card'];

export const CLEAN = [
  HEADER,
  ['desk', 'Desk', 'u1', 'owner', '2021-03-04 09:00', ''],
  ['desk', 'Desk', 'u2', 'admin', '2021-03-05 09:00', 'Days'],
  ['desk', 'Desk', 'u3', 'member', '2021-03-06 09:00', ''],
  ['walks', 'Walks', 'u3', 'owner', '2022-01-01 09:00', ''],
  ['walks', 'Walks', 'u4', 'member', '2022-01-02 09:00', ''],
];

/** Two kinds of error and one of warning. */
export const FAULTY = [
  ...CLEAN,
  ['desk', 'Desk', 'u5', 'member', '2999-01-01 09:00', ''],
  ['walks', 'Walks', '工号6', 'member', '2022-01-03 09:00', ''],
  CLEAN[2],
];

export const MARKUP = '"><script>window.injected=1</script><img src=x onerror="window.injected=1">';

/** Awkward text in a header, in group and user ids, and in values. */
export const AWKWARD = [
  [...HEADER, MARKUP],
  [MARKUP, 'Desk', 'u1', 'owner', '', '', 'x'],
  ['desk', 'Desk', 'u1', 'owner', '', '', 'x'],
  ['desk', 'Desk', `${MARKUP}</style></title><!--`, 'member', '', '', 'x'],
  ['desk', 'Desk', '红\u001b[31m\u202eabc\u200fd', 'member', '', '', 'x'],
  ['desk', 'Desk', 'w'.repeat(5000), 'member', '', '', 'x'],
];

export function membersOf(group, size) {
  return Array.from({ length: size }, (_, index) => [group, group, `u${index}`, index ? 'member' : 'owner', '', '']);
}

/** A folder with its own checkpoint, sandbox and report, removed when the test ends. */
export function workspace() {
  const folder = mkdtempSync(join(tmpdir(), 'im-migrate-report-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const report = join(folder, 'report');
  const options = { to: 'tencent', sandbox: true, env: {}, state: join(folder, 'state.db'), report };
  const path = (name) => join(report, name);
  const read = (name) => readFileSync(path(name), 'utf8');
  return {
    folder,
    options,
    path,
    read,
    page: () => read('report.html'),
    rows: (name) => parse(read(name), { bom: true, columns: true }),
    /** Options that read these rows. */
    from(rows, extra = {}) {
      const file = join(folder, 'members.csv');
      writeFileSync(file, stringify(rows));
      return { ...options, files: [file], ...extra };
    },
  };
}

export function sectionIds(page) {
  return [...page.matchAll(/<section id="([^"]+)"/g)].map(([, id]) => id);
}

/** What a reader sees in the section with this id, on one line. */
export function textOf(page, id) {
  const [, , inner] = new RegExp(`<(section|header) id="${id}"[^>]*>(.*?)</\\1>`, 's').exec(page);
  return inner
    .replace(/<\/?(?:a|bdi|code|strong|time)\b[^>]*>/g, '')
    .replace(/<[^>]*>/g, ' ')
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))
    .replace(/\s+/g, ' ')
    .trim();
}
