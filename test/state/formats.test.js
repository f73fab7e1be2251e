// The fixtures are what format 1 wrote. They are never regenerated: every later release must open them as they are.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import Database from 'libsql';
import { expect, test } from 'vitest';
import { status, sync } from '../../src/index.js';
import { folder } from '../support/project.js';

const fixture = (name) => fileURLToPath(new URL(`../fixtures/format-1/${name}`, import.meta.url));

test.each(['source.json', 'export.jsonl', 'export.csv'])('a checkpoint of format 1 has all of %s', async (name) => {
  const state = folder().path('checkpoint.db');
  const database = new Database(state);
  database.exec(readFileSync(fixture('checkpoint.sql'), 'utf8'));
  database.close();

  expect(status({ state })).toMatchObject({ status: 'done', source: { users: 6, groups: 2, members: 6 } });
  const result = await sync({ files: [fixture(name)], to: 'tencent', sandbox: true, prune: true, state, env: {} });
  expect(result).toMatchObject({ status: 'done', outcomes: { members: { already: 6 } }, requests: { sent: 0 } });
});
