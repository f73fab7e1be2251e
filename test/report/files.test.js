import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { importData } from '../../src/index.js';
import { CLEAN, FAULTY, workspace } from './support.js';

const TABLES = ['findings.csv', 'rejected.csv', 'changes.csv', 'ids.csv'];

test('each CSV starts with a byte-order mark, and report.json is the result', async () => {
  const { from, read, rows } = workspace();
  const result = await importData(from(FAULTY, { dryRun: true }));
  for (const name of TABLES) expect(read(name), name).toMatch(/^\uFEFF\w+,/);
  expect(JSON.parse(read('report.json'))).toEqual(result);
  expect(rows('findings.csv')).toMatchObject([
    { severity: 'error', code: 'time-in-future', line: '7', group_id: 'desk', user_id: 'u5' },
    { severity: 'error', code: 'id-refused', line: '8', user_id: '工号6' },
    { severity: 'warning', code: 'duplicate-row', line: '9' },
  ]);
});

test('no cell starts a formula', async () => {
  const { from, rows } = workspace();
  const formulas = ['=SUM(A1:A9)', '+A1', '-A1', '@SUM(A1)'];
  const members = formulas.flatMap((formula) => [
    ['desk', 'Desk', formula, 'member', '2999-01-01', formula],
    ['walks', 'Walks', formula, 'member', '', ''],
  ]);
  await importData(from([...CLEAN, ...members], { dryRun: true }));
  for (const name of TABLES) {
    const cells = rows(name).flatMap(Object.values);
    expect(cells, name).toEqual(expect.arrayContaining(formulas.map((formula) => `'${formula}`)));
    expect(cells.filter((cell) => /^[=+\-@]/.test(cell))).toEqual([]);
  }
});

test('rejected.csv, corrected and fed back, completes the import', async () => {
  const { from, options, folder, read, rows } = workspace();
  expect((await importData(from(FAULTY, { skipInvalid: true }))).status).toBe('partial');
  expect(rows('rejected.csv').map(({ user_id, code }) => `${user_id} ${code}`)).toEqual([
    'u5 time-in-future',
    '工号6 id-refused',
    '工号6 id-refused',
  ]);

  const correct = (text) => text.replaceAll('工号6', 'u6').replaceAll('2999-', '2023-');
  const corrected = join(folder, 'corrected.csv');
  writeFileSync(corrected, correct(read('rejected.csv')));
  const second = await importData({ ...options, files: [corrected] });
  expect(second).toMatchObject({ status: 'done', outcomes: { members: { written: 2 } } });
  expect(rows('rejected.csv')).toEqual([]);

  const whole = await importData(
    from(
      FAULTY.map((row) => row.map(correct)),
      { dryRun: true },
    ),
  );
  expect(whole).toMatchObject({ outcomes: { members: { already: 7 } }, requests: { planned: 0 } });
});

test('ids.csv and ids.jsonl give the ids that the target assigned and those that were replaced', async () => {
  const { from, read, rows } = workspace();
  await importData(from([...CLEAN, ['desk', 'Desk', '工号6', 'member', '', '']], { to: 'netease', fix: 'ids' }));
  const ids = rows('ids.csv');
  expect(ids).toHaveLength(7);
  expect(ids).toEqual(
    expect.arrayContaining([
      { kind: 'user', source_id: 'u1', target_id: 'u1' },
      { kind: 'user', source_id: '工号6', target_id: expect.stringMatching(/^6_[0-9a-f]{20}$/) },
      { kind: 'group', source_id: 'desk', target_id: expect.stringMatching(/^\d+$/) },
    ]),
  );
  const lines = read('ids.jsonl').trimEnd().split('\n');
  expect(lines.map((line) => JSON.parse(line))).toEqual(ids);
});
