// `init` on sources that have friends and blocks.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { initialize } from '../../src/commands/init.js';
import { init } from '../../src/index.js';
import { BOTH, contactsWith, dump } from '../read/contacts.js';
import { ROOT } from '../support/cli.js';
import { folder } from '../support/project.js';

const SOURCES = {
  'a dump': { 'a.sql': readFileSync(`${ROOT}samples/social.sql`) },
  files: {
    'members.csv': 'group_id,user_id\ng,a\ng,b\n',
    'friends.csv': 'user_id,friend_id,is_black\na,b,0\nb,a,0\na,c,1\nc,a,0\n',
  },
  'lists in cells': { 'users.csv': 'user_id,nickname,friends\na,A,b;c\nb,B,a\nc,C,a\n' },
  'a JSON document': {
    'a.json': { members: [{ group_id: 'g', user_id: 'a' }], blacklist: [{ user_id: 'a', target_id: 'b' }] },
  },
};

function project(source) {
  const home = folder();
  const files = Object.entries(source).map(([name, content]) => home.write(name, content));
  const config = home.path('im-migrate.json');
  return { files, config, options: { config, to: 'tencent', env: {} } };
}

test.each(Object.keys(SOURCES))('%s: opt-in, then added to the config', async (name) => {
  const { files, config, options } = project(SOURCES[name]);
  const { contacts: expected } = await contactsWith({ files, ...BOTH });
  expect(expected.length).toBeGreaterThan(0);
  const first = await init({ ...options, files, yes: true });
  expect(first.contacts.length).toBeGreaterThan(0);
  expect(first.config.content.with).toBeUndefined();
  const plain = await contactsWith({ config });
  expect([plain.exitCode, plain.lost.length], plain.message).toEqual([0, first.contacts.length]);
  const early = await contactsWith({ config, ...BOTH });
  if (early.exitCode === 0) expect(early.contacts).toEqual(expected);
  else expect(early.advice).toContain('init --force --with friends,blocks');

  const second = await init({ ...options, ...BOTH, force: true, yes: true });
  expect(second.config.content.with).toEqual(BOTH.with);
  expect((await contactsWith({ config })).contacts).toEqual(expected);
  expect((await init({ ...options, force: true, yes: true })).config).toEqual(second.config);
});

test.each(Object.keys(SOURCES))('%s: the user accepts the offer', async (name) => {
  const { files, config, options } = project(SOURCES[name]);
  await initialize({ ...options, files }, { offerContacts: async () => BOTH.with });
  expect((await contactsWith({ config })).contacts).toEqual((await contactsWith({ files, ...BOTH })).contacts);
});

test('what a row means is proposed only where the counts are clear', async () => {
  const run = (rows) => {
    const { files, options } = project({ 'a.sql': dump({ 'friend (user_id int, friend_id int)': rows }) });
    return init({ ...options, files, ...BOTH, yes: true });
  };
  expect((await run('(1,2),(3,4)')).config.content.friendship).toBe('mutual');
  expect((await run('(1,2),(2,1)')).config.content.friendship).toBeUndefined();
  const mixed = await run('(1,2),(2,1),(3,4)');
  expect(mixed.questions).toMatchObject([{ about: 'friendship', friends: 3, unsettled: 1 }]);
  expect(mixed.questions[0].proposal).toBeUndefined();
});
