import { chmodSync, lstatSync, mkdirSync, readdirSync, renameSync, statSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { club, crowd, expectExit, imported, stage } from '../support/club.js';
import { VENDORS } from '../support/project.js';

const modeOf = (path) => statSync(path).mode & 0o777;

describe.each(VENDORS)('%s', (vendor) => {
  test('a symlinked checkpoint takes new groups, and stays a link', async () => {
    const scene = await stage(vendor, club('a'));
    expectExit(await scene.import(), 0);
    mkdirSync(scene.path('volume'));
    renameSync(scene.path('state.db'), scene.path('volume/real.db'));
    for (const name of readdirSync(scene.dir)) {
      if (name.startsWith('state.db-')) renameSync(scene.path(name), scene.path(`volume/real.db${name.slice(8)}`));
    }
    symlinkSync('volume/real.db', scene.path('state.db'));
    scene.source.rows.push(...club('b', crowd(3)));
    expectExit(await scene.cron(), 0);
    expect([scene.groups().length, lstatSync(scene.path('state.db')).isSymbolicLink()]).toEqual([2, true]);
    await scene.expectSettled('--state', 'volume/real.db');
  });
});

test('a new checkpoint and its log are readable by their owner only', async () => {
  const scene = await stage('tencent', club('a'));
  await scene.kill(['import', scene.file()]);
  expect(['state.db', 'state.db-wal'].map((name) => modeOf(scene.path(name)))).toEqual([0o600, 0o600]);
});

test.each([0o600, 0o664])('a replaced report or export keeps mode %d', async (mode) => {
  const scene = await imported('tencent');
  const files = [
    scene.write('out.jsonl', ''),
    ...readdirSync(scene.path('report')).map((name) => scene.path(`report/${name}`)),
  ];
  for (const file of files) chmodSync(file, mode);
  expectExit(await scene.sync(), 0);
  expectExit(await scene.run('export', scene.file(), '--out', 'out.jsonl', '--report', 'other'), 0);
  expect(files.map(modeOf)).toEqual(files.map(() => mode));
});
