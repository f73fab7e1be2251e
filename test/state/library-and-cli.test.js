import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { BIN, start } from '../support/cli.js';
import { project, table } from '../support/project.js';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

test('a program that has used the library and copied the checkpoint does not undo the progress of a killed command', async () => {
  const target = await project('tencent', { rateLimits: false });
  const args = ['import', 'source.csv', '--to', 'tencent', '--state', 'state.db', '--quiet'];
  await target.import(table({ g1: 2 }));
  // Closing any descriptor of a file drops all of a process's locks on it.
  for (const name of readdirSync(target.dir)) readFileSync(target.path(name));
  expect((await target.cli(args)).code).toBe(0);

  target.write('source.csv', table({ g1: 2, g2: 2 }));
  const killed = start(process.execPath, [BIN, ...args], { cwd: target.dir, env: target.sandbox.env });
  target.sandbox.onCall = ({ name }) => name === 'import_group_member' && killed.child.kill('SIGKILL');
  expect((await killed).signal).toBe('SIGKILL');
  target.sandbox.onCall = undefined;
  collectGarbage();
  await sleep(200);
  expect(await target.cli(args)).toMatchObject({ code: 0 });
  expect(Object.keys(target.group('g2').members)).toEqual(['u0', 'u1']);
});
