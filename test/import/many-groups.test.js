// Where the server assigns group ids, a copy is found among the many groups of one owner.
import { expect, test } from 'vitest';
import { codes, meddler, project } from '../support/project.js';

const tableOf = (groups) =>
  `group_id,group_name,user_id,role\n${Object.entries(groups)
    .flatMap(([key, people]) => [`${key},${key},boss,owner\n`, ...people.map((id) => `${key},${key},${id},member\n`)])
    .join('')}`;

/** The owner and `bot` are in every group, so neither helps to distinguish the groups. */
const EXISTING = {
  ...Object.fromEntries(Array.from({ length: 30 }, (_, at) => [`other${at}`, ['bot', `x${at}`, `y${at}`]])),
  renamed: ['bot', 'a1', 'a2'],
  halfKept: ['bot', 'b1', 'b2', 'b3'],
  grown: ['bot', 'c1', 'c2', 'c3', 'c4', 'c5'],
  pair: ['d1'],
  farApart: ['bot', 'e1', 'e2', 'e3'],
  sameName: ['bot', 'f1'],
};
const WANTED = {
  copy1: ['bot', 'a1', 'a2'],
  copy2: ['new1', 'bot', 'b1', 'b2', 'b3', 'new2'],
  copy3: ['bot', 'c1'],
  copy4: ['d1'],
  unlike: ['bot', 'e1', 'new3', 'new4'],
  sameName: ['new5', 'new6'],
};
const COPIES = { copy1: 'renamed', copy2: 'halfKept', copy3: 'grown', copy4: 'pair' };

async function crowded(vendor) {
  const app = await project(vendor);
  const other = meddler(app.sandbox, vendor);
  for (const [name, people] of Object.entries(EXISTING)) other.create(name, 'boss', people);
  return app;
}

test.each(['iflytek', 'netease'])('%s: copies are refused, and the other groups are created', async (vendor) => {
  const app = await crowded(vendor);
  const result = await app.import(tableOf(WANTED));
  expect(codes(result)).toMatchObject({ 'error group-exists': 4, 'warning namesake-exists': 1 });
  const names = app.groups().map(({ name }) => name);
  expect(names.sort()).toEqual([...Object.keys(EXISTING), 'unlike', 'sameName'].sort());
});

test.each(['iflytek', 'netease'])('%s: --adopt pairs each group with its copy', async (vendor) => {
  const app = await crowded(vendor);
  const ids = Object.values(COPIES).map((name) => app.group(name).id);
  await app.import(tableOf(WANTED), { adopt: true });
  expect(Object.keys(COPIES).map((name) => app.group(name).id)).toEqual(ids);
  expect(app.groups()).toHaveLength(Object.keys(EXISTING).length + 1);
});
