import { existsSync, readdirSync, readFileSync, readlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { listen } from '../providers/support.js';
import { cli, LOOPBACK_ONLY } from '../support/cli.js';
import { project, table } from '../support/project.js';

test('a proxy that never answers ends the run, and is named', async () => {
  const target = await project();
  const silent = await listen(createServer());
  target.write('im-migrate.json', { limits: { seconds: { timeout: 0.2, retry: 0.3 } } });
  const { code, text } = await target.cli(['import', target.write('a.csv', table({ a: 2 })), '--to', 'tencent'], {
    env: { TENCENT_IM_ENDPOINT: `https://${silent}`, HTTPS_PROXY: `http://me:hunter2@${silent}` },
  });
  expect(code, text).toBe(1);
  expect(text).toMatch(/HTTPS_PROXY.*no reply within 0.2 s/s);
  expect(text).not.toContain('hunter2');
});

test('a line of spaces in .env drops no variable', async () => {
  const target = await project();
  target.write(
    '.env',
    Object.entries(target.sandbox.env)
      .map(([name, value]) => `  \n${name}=${value}\n`)
      .join(''),
  );
  const { code, text } = await cli(['import', target.write('a.csv', table({ a: 2 })), '--to', 'tencent'], {
    cwd: target.dir,
  });
  expect(code, text).toBe(0);
  expect(target.groups()).toHaveLength(1);
});

test('the error says so if libsql has no binary for the machine', async () => {
  const target = await project();
  const pretend = pathToFileURL(
    target.write('arch.mjs', "Object.defineProperty(process, 'arch', { value: 's390x' });"),
  );
  const { code, text } = await target.cli(['import', target.write('a.csv', table({ a: 2 })), '--to', 'tencent'], {
    env: { NODE_OPTIONS: `${LOOPBACK_ONLY} --import=${pretend}` },
  });
  expect(code, text).toBe(2);
  expect(text).toMatch(/libsql has no binary.*s390x.*Windows \(x64\)/s);
  expect(text).not.toMatch(/\n\s+at /);
});

// Windows refuses to rename a file that is open. Linux can show which are.
test.runIf(existsSync('/proc/self/fd')).each([
  ['no database', () => Buffer.alloc(8192, 'x')],
  ['a ruined page', (bytes) => bytes.fill(0x55, 8192, 12_288)],
])('a checkpoint with %s is not open when it is renamed', async (_, damage) => {
  const target = await project();
  await target.import(table({ a: 2 }));
  const state = target.path("it's damaged.db");
  writeFileSync(state, damage(readFileSync(target.path('state.db'))));
  let open;
  target.sandbox.onCall = () => {
    open ??= readdirSync('/proc/self/fd').flatMap((fd) =>
      existsSync(`/proc/self/fd/${fd}`) ? readlinkSync(`/proc/self/fd/${fd}`) : [],
    );
  };
  const result = await target.import(table({ a: 2 }), { state, adopt: true, reclaim: true });
  expect(result.notices.join()).toContain('set aside');
  expect(open).toContain(state);
  expect(open.filter((path) => path.includes('.damaged-'))).toEqual([]);
});
