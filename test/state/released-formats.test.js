// The fixtures are checkpoints that the releases of formats 1 and 2 left, each with the sandbox's store of that moment.
// They are never regenerated. first.csv was imported. Where a sync of second.csv followed, `local` had joined group a
// on the target before it.

import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import Database from 'libsql';
import { expect, test } from 'vitest';
import { expectExit, outline, RICH, stage } from '../support/club.js';
import { FOREVER } from '../support/people.js';
import { folder, VENDORS } from '../support/project.js';
import { sweepSuites } from '../support/sweep.js';

const fixture = (name, format = 1) =>
  readFileSync(new URL(`../fixtures/format-${format}/runs/${name}`, import.meta.url), 'utf8');

async function reopened(vendor, format, ending, source) {
  const store = folder().write('store.jsonl', fixture(`${vendor}-${ending}.jsonl`, format));
  const scene = await stage(vendor, parse(fixture(source), { columns: true }), { store });
  const database = new Database(scene.path('state.db'));
  database.exec(fixture(`${vendor}-${ending}.sql`, format));
  database.close();
  return scene;
}

function expectSourceOnTarget(scene) {
  const { rows } = scene.source;
  for (const { group_id, announcement, user_id, user_name, role, name_card, muted_until } of rows) {
    const rich = RICH.includes(scene.vendor) && { nameCard: name_card, mutedUntil: muted_until ? FOREVER : 0 };
    expect(scene.group(group_id)).toMatchObject({ announcement, members: { [user_id]: { role, ...rich } } });
    if (user_id !== 'local') expect(scene.user(user_id).name).toBe(user_name);
  }
  expect(scene.groups().flatMap(({ members }) => Object.keys(members))).toHaveLength(rows.length);
}

sweepSuites(VENDORS)('%s', (vendor) => {
  test.each([
    [1, 'killed-creating', 'first.csv', ['import']],
    ...[1, 2].flatMap((format) => [
      [format, 'finished', 'second.csv', undefined],
      [format, 'killed-importing', 'first.csv', ['import']],
      [format, 'killed-syncing', 'second.csv', ['sync', '--prune']],
    ]),
  ])('a checkpoint of format %i, %s, goes on and keeps its ownership', async (format, ending, source, command) => {
    const scene = await reopened(vendor, format, ending, source);
    expect((await scene.status()).status).toBe(command ? 'killed' : 'done');
    if (command) expectExit(await scene.run(command, scene.file()), 0);
    else
      expect([await scene.cron(), scene.sandbox.calls]).toMatchObject([
        { code: 0, text: expect.stringMatching(/account-left: "eve"/) },
        [],
      ]);
    expectSourceOnTarget(scene);
    await scene.expectSettled();
    expectExit(await scene.verify(), 0);

    const synced = source === 'second.csv';
    const gone = synced ? ['joy', 'local'] : ['cat'];
    for (const place of ['c', ...gone.map((user) => `a/${user}`)]) scene.source.drop(place);
    await scene.prepare({ prune: true, pruneGroups: true });
    expect(scene.group('c')).toBeUndefined();
    expect(gone.filter((user) => scene.member('a', user))).toEqual(synced ? ['local'] : []);
    expect((await scene.rollback({ yes: true, force: true })).exitCode).toBe(0);
    expect(scene.groups()).toEqual([]);
  });

  test.runIf(RICH.includes(vendor))(
    'an import that format 2 left unfinished does not open a group that users closed',
    async () => {
      const scene = await reopened(vendor, 2, 'killed-importing', 'first.csv');
      scene.people.close('a');
      const { settings } = scene.group('a');
      expectExit(await scene.import(), 3);
      expect(scene.group('a').settings).toEqual(settings);
      expectSourceOnTarget(scene);
    },
  );

  test.each([1, 2])('what format %i recorded is the base of the first sync after it', async (format) => {
    const scene = await reopened(vendor, format, 'finished', 'second.csv');
    scene.people.kick('a', 'dan');
    scene.people.demote('a', 'cat');
    scene.people.rename('a', 'Mine');
    scene.source.set('a', { announcement: 'Newer' });
    scene.source.set('a/cat', { name_card: 'Newer' });
    const ended = await scene.cron();
    expect(outline(scene, 'a')).toMatchObject({
      name: 'Mine',
      announcement: 'Newer',
      dan: null,
      cat: { role: 'member' },
    });
    expect(ended).toMatchObject({ code: 0, text: expect.not.stringContaining('conflict') });
  });
});

test.each([1, 2])('a checkpoint of format %i takes friends and blocks', async (format) => {
  const scene = await reopened('tencent', format, 'finished', 'second.csv');
  const files = [
    scene.write('friends.csv', 'user_id,friend_id\nann,bob\nbob,ann\n'),
    scene.write('blocks.csv', 'user_id,blocked_id\nann,cat\n'),
  ];
  expectExit(await scene.sync(files, '--with', 'friends,blocks', '--dry-run'), 0);
  expectExit(await scene.sync(files, '--with', 'friends,blocks'), 0);
  expect(scene.sandbox.contents()).toMatchObject({
    friends: { ann: { bob: {} }, bob: { ann: {} } },
    blocks: { ann: ['cat'] },
  });
  await scene.expectSettled(files, '--with', 'friends,blocks');
  expectExit(await scene.verify(), 0);
});
