// The fixtures are checkpoints that release 1.0.0 left, each with the stand-in's store of that moment. They are never
// made anew. first.csv was imported. Where a sync of second.csv followed, `local` had joined group a unasked before it.
import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import Database from 'libsql';
import { describe, expect, test } from 'vitest';
import { FOREVER } from '../support/people.js';
import { folder, VENDORS } from '../support/project.js';
import { expectExit, outline, RICH, stage } from './support.js';

const fixture = (name) => readFileSync(new URL(`../fixtures/format-1/runs/${name}`, import.meta.url), 'utf8');

async function reopened(vendor, ending, source) {
  const store = folder().write('store.jsonl', fixture(`${vendor}-${ending}.jsonl`));
  const scene = await stage(vendor, parse(fixture(source), { columns: true }), { store });
  const database = new Database(scene.path('state.db'));
  database.exec(fixture(`${vendor}-${ending}.sql`));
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

describe.each(VENDORS)('%s', (vendor) => {
  test.each([
    ['finished', 'second.csv', undefined],
    ['killed-creating', 'first.csv', ['import']],
    ['killed-importing', 'first.csv', ['import']],
    ['killed-syncing', 'second.csv', ['sync', '--prune']],
  ])('a checkpoint of format 1, %s, goes on and keeps its ownership', async (ending, source, command) => {
    const scene = await reopened(vendor, ending, source);
    expect((await scene.status()).status).toBe(command ? 'killed' : 'done');
    if (command) expectExit(await scene.run(command, scene.file()), 0);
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

  test('what format 1 recorded is the base of the first sync after it', async () => {
    const scene = await reopened(vendor, 'finished', 'second.csv');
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
    expect(ended).toMatchObject({ code: 0, text: '' });
  });
});
