// What the operator should know is printed once, even under --quiet, and `status` lists it for as long as it applies.
import { describe, expect, test } from 'vitest';
import { club, expectExit, imported, outline, stage } from '../support/club.js';
import { VENDORS } from '../support/project.js';

const standing = async (scene) => (await scene.status()).standing.filter(({ code }) => code !== 'account-left');
const told = (word) => ({ code: 0, text: expect.stringContaining(word) });
const ENTRY = { code: expect.any(String), message: expect.any(String) };

describe.each(VENDORS)('%s', (vendor) => {
  test('users who left the source and keep access lose the role that im-migrate gave, and no other', async () => {
    const scene = await imported(vendor);
    for (const user of ['local', 'new']) scene.people.join('a', user);
    scene.source.add('a/local', { role: 'admin' });
    scene.source.add('a/new');
    await scene.prepare();
    expect(scene.member('a', 'local').role).toBe('admin');
    scene.people.promote('a', 'new');
    for (const user of ['local', 'new']) scene.source.drop(`a/${user}`);

    const ended = await scene.cron();
    expect(outline(scene, 'a')).toMatchObject({ local: { role: 'member' }, new: { role: 'admin' } });
    expect(ended).toMatchObject(told('local'));
    await scene.expectSettled();
    const listed = (await standing(scene)).sort((a, b) => a.user_id.localeCompare(b.user_id));
    expect(listed).toMatchObject(['local', 'new'].map((user_id) => ({ ...ENTRY, group_id: 'a', user_id })));

    scene.source.add('a/local');
    await scene.prepare({ prune: true });
    expect(await standing(scene)).toMatchObject([{ user_id: 'new' }]);
  });

  test('a group that is gone from the source and stays', async () => {
    const scene = await imported(vendor, [club('a'), club('chess')]);
    scene.source.drop('chess');
    await scene.prepare({ prune: true, dryRun: true });
    expect(await scene.cron()).toMatchObject(told('chess'));
    await scene.expectSettled();
    expect(await standing(scene)).toMatchObject([{ ...ENTRY, group_id: 'chess' }]);
    expect(await scene.run('status')).toMatchObject(told('chess'));

    await scene.prepare({ pruneGroups: true });
    expect([scene.group('chess'), await standing(scene)]).toEqual([undefined, []]);
  });

  test('a group that --prune-groups keeps, as others have joined it', async () => {
    const scene = await imported(vendor, [club('a'), club('chess')]);
    scene.people.join('chess', 'local');
    scene.source.drop('chess');
    expect((await scene.cron('--prune-groups')).text).toContain('chess');
    await scene.expectSettled('--prune-groups');
    expect([scene.member('chess', 'local'), await standing(scene)]).toMatchObject([{}, [{ group_id: 'chess' }]]);
  });
});

test('a guessed encoding', async () => {
  const scene = await stage('tencent', club('a'));
  const [head, tail] = ['group_id,user_id,role,group_name\na,ann,owner,', '\n'].map((text) => Buffer.from(text));
  const sync = (name, ...flags) =>
    scene.run('sync', scene.write('source.csv', Buffer.concat([head, name, tail])), '--quiet', ...flags);
  const gbk = Buffer.from('b2fac6b7ccd6c2dbc8ba', 'hex');

  expect(await sync(gbk)).toMatchObject(told('--encoding'));
  expect(scene.group('a').name).toBe('产品讨论群');
  expect(await sync(gbk)).toMatchObject({ code: 0, text: '' });
  expect(await standing(scene)).toMatchObject([{ code: 'encoding-guessed' }]);
  expectExit(await sync(gbk, '--encoding', 'gb18030'), 0);
  expect(await standing(scene)).toEqual([]);
});

test('the findings of a killed run do not count as reported', async () => {
  const scene = await imported('tencent', [club('a'), club('b'), club('chess')]);
  scene.people.kick('a', 'cat');
  scene.source.set('a/cat', { role: 'admin' });
  scene.source.drop('chess');
  // Removals come last, so by then the conflict has been found.
  scene.source.drop('b/dan');
  const killed = await scene.kill(['sync', scene.file(), '--prune', '--quiet'], ({ name }) =>
    name.startsWith('delete'),
  );
  const { text } = await scene.cron();
  for (const word of ['chess', 'cat']) expect(killed.text + text).toContain(word);
});
