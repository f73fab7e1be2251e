import { copyFileSync, readdirSync, rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { ASSIGNS_IDS, club, crowd, expectExit, imported, stage } from '../support/club.js';
import { roles, VENDORS } from '../support/project.js';
import { sweepSuites } from '../support/sweep.js';

const KEYS = ['same', 'renamed', 'handed', 'joined'];
const ownPeople = (key) => club(key, crowd(5, key));

function lose(scene) {
  for (const name of readdirSync(scene.dir)) if (name.startsWith('state.db')) rmSync(scene.path(name));
}

async function livedAndLost(vendor) {
  const scene = await imported(vendor, KEYS.map(ownPeople));
  scene.people.rename('renamed', 'Mine');
  scene.people.handOver('handed', 'handed2');
  scene.people.leave('handed', 'handed0');
  for (const user of crowd(4, 'local')) scene.people.join('joined', user);
  lose(scene);
  return scene;
}

const idMap = (scene) =>
  Object.fromEntries(
    scene
      .read('report/ids.jsonl')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line))
      .filter(({ kind }) => kind === 'group')
      .map(({ source_id, target_id }) => [source_id, target_id]),
  );

describe.each(ASSIGNS_IDS)('%s', (vendor) => {
  test('no group is made again, whatever its name or owner, until --create-anyway', async () => {
    const scene = await livedAndLost(vendor);
    const before = scene.groups();
    const ended = await scene.import();
    expect(scene.groups()).toEqual(before);
    expectExit(ended, 3);
    for (const word of ['--create-anyway', '--adopt', before[0].id]) expect(ended.text).toContain(word);

    expectExit(await scene.import('--create-anyway'), 0);
    expect([scene.groups().length, scene.groups().slice(0, 4)]).toEqual([8, before]);
  });

  test('--adopt finds each group, whatever its name or owner', async () => {
    const scene = await livedAndLost(vendor);
    const ids = idMap(scene);
    const ended = await scene.import('--adopt');
    expect([scene.groups().length, idMap(scene)]).toEqual([4, ids]);
    expectExit(ended, 0);
  });

  test.each(['ids.csv', 'ids.jsonl'])(
    '--adopt --ids %s identifies groups that their members alone do not',
    async (name) => {
      const scene = await imported(vendor, [club('a'), club('b'), ownPeople('c')]);
      const ids = idMap(scene);
      copyFileSync(scene.path(`report/${name}`), scene.path(name));
      scene.people.rename('a', 'Club b');
      scene.people.rename('b', 'Club a');
      scene.people.rename('c', 'Mine');
      for (const user of crowd(5, 'c').slice(1)) scene.people.leave('c', user);
      for (const user of crowd(4, 'local')) scene.people.join('c', user);
      lose(scene);
      expectExit(await scene.import('--adopt', '--ids', name), 0);
      expect([scene.groups().length, idMap(scene)]).toEqual([3, ids]);
    },
  );

  test('a group whose creation was never answered is not made again after users changed it', async () => {
    const scene = await stage(vendor, club('a'));
    await scene.kill(['import', scene.file()], ({ name }) => /(group|team)\/create/.test(name));
    scene.people.join('a', 'local');
    // On iFlytek it holds only its owner yet, so its name is the only way to recognise it.
    if (vendor !== 'iflytek') scene.people.rename('a', 'Mine');
    await scene.import();
    expect(scene.groups()).toHaveLength(1);
  });
});

sweepSuites(VENDORS)('%s', (vendor) => {
  test('a first import succeeds if its users have other groups', async () => {
    const scene = await stage(vendor, [club('a'), club('twin'), club('pair', ['ann', 'bob']), club('solo', ['ann'])]);
    scene.people.makeGroup('Lunch', ['ann', 'bob', ...crowd(3, 'local')]);
    scene.people.makeGroup('Everyone', ['ann', 'bob', 'cat', 'dan', 'eve', ...crowd(25, 'local')]);
    scene.people.makeGroup('Notes', ['ann']);
    const theirs = scene.groups();
    expectExit(await scene.import(), 0);
    expect([scene.groups().length, scene.groups().slice(0, 3)]).toEqual([7, theirs]);
  });

  test('after --adopt --reclaim, prune and rollback work, and members who joined on the target still do not count as added by im-migrate', async () => {
    const scene = await imported(vendor, ['a', 'b', 'c'].map(ownPeople));
    scene.people.join('a', 'local');
    lose(scene);
    expectExit(await scene.import('--adopt', '--reclaim'), 0);
    for (const place of ['a/a4', 'b']) scene.source.drop(place);
    expectExit(await scene.cron('--prune-groups'), 0);
    expect(Object.keys(scene.group('a').members).sort()).toEqual(['a0', 'a1', 'a2', 'a3', 'local']);
    expect(scene.group('b')).toBeUndefined();
    await scene.run('rollback', '--yes');
    expect(scene.groups().map(roles)).toMatchObject([{ local: 'member' }]);
  });
});

test.each([['--reclaim'], ['--ids', 'report/ids.csv']])('%s needs --adopt', async (...flags) => {
  const scene = await imported('netease');
  expect(await scene.import(flags)).toMatchObject({ code: 2, text: expect.stringContaining('--adopt') });
});

test('--ids refuses a file that is not an id map', async () => {
  const scene = await imported('netease');
  lose(scene);
  const ended = await scene.import('--adopt', '--ids', scene.write('other.csv', 'name,city\nann,Oslo\n'));
  expect([ended, scene.writes()]).toMatchObject([{ code: 2, text: expect.stringContaining('other.csv') }, []]);
});
