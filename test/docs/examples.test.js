import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { BIN, cli, ROOT, start } from '../support/cli.js';
import { folder, project, VENDORS } from '../support/project.js';

const read = (name) => readFileSync(join(ROOT, name), 'utf8');
const PAGES = [
  'README.md',
  'README.zh-CN.md',
  ...readdirSync(join(ROOT, 'docs'), { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

/** Runs a line as a shell would, with the command and the samples available. */
function shell(line, { dir }, env) {
  cpSync(join(ROOT, 'samples'), join(dir, 'samples'), { recursive: true });
  return start('sh', ['-c', line.replace(/\S*\bim-migrate(\.js)? (?=[a-z])/, `"${process.execPath}" "${BIN}" `)], {
    cwd: dir,
    env,
  });
}

const dotenvFor = ({ env }) =>
  Object.entries(env)
    .map((pair) => pair.join('='))
    .join('\n');

const examplesIn = (page) =>
  read(page)
    .match(/^im-migrate .*/gm)
    .map((line) => line.replace(/\s+#.*/, ''));

test("the README's examples run, the real ones against a sandbox", async () => {
  const target = await project();
  const examples = examplesIn('README.md');
  expect(examples.length).toBeGreaterThan(5);
  for (const line of examples) expect(await shell(line, target, target.sandbox.env), line).toMatchObject({ code: 0 });
  expect(target.groups()).toHaveLength(3);
});

test('the Chinese README has the same examples', () => {
  expect(examplesIn('README.zh-CN.md')).toEqual(examplesIn('README.md'));
});

test('the Chinese runbook has the same commands and files', () => {
  const codeIn = (page) =>
    read(page)
      .match(/```.*?```|`im-migrate [^`]*`/gs)
      .map((code) => code.replace(/ +# .*/g, ''));
  expect(codeIn('docs/runbook.zh-CN.md')).toEqual(codeIn('docs/runbook.md'));
});

test('the demo imports and verifies its samples', async () => {
  const demo = JSON.parse(read('package.json')).scripts.demo.replace('node ', '');
  expect(await shell(demo, folder())).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('Done and verified: 5 groups'),
  });
});

test("the runbook's config file and cron job work in a bare environment, silently", async () => {
  const target = await project();
  const runbook = read('docs/runbook.md');
  target.write('im-migrate.json', /```json\n(.*?)```/s.exec(runbook)[1]);
  target.write('members.csv', read('samples/members.csv'));
  target.write('.env', dotenvFor(target.sandbox));
  const job = /^\*\/10 \* \* \* \* (.*)/m.exec(runbook)[1];
  expect(runbook).toContain(`ExecStart=${job}`);
  const local = job
    .replace('/usr/bin/node', process.execPath)
    .replace('/opt/im-migrate/', ROOT)
    .replace('/srv/migration', target.dir);
  expect(await start('/bin/sh', ['-c', local], { cwd: folder().dir, env: { PATH: '' } })).toMatchObject({
    code: 0,
    text: '',
  });
  expect(target.groups()).toHaveLength(3);
});

test.each(VENDORS)("the runbook creates the probe's accounts on %s, and leaves no file", async (vendor) => {
  const target = await project(vendor);
  const runbook = read('docs/runbook.md');
  target.write('.env', dotenvFor(target.sandbox));
  const script = /```sh\n(mkdir .*?)```/s.exec(runbook)[1].replace('--to tencent', `--to ${vendor}`);
  expect(await shell(`set -e\n${script}`, target)).toMatchObject({ code: 0 });
  expect(Object.keys(target.sandbox.contents().users).sort()).toEqual(/--probe (\S+)/.exec(runbook)[1].split(','));
  expect(readdirSync(target.dir).sort()).toEqual(['.env', 'samples']);
});

test('every flag is in the reference', async () => {
  const reference = read('docs/commands.md');
  for (const command of ['init', 'doctor', 'import', 'sync', 'verify', 'export', 'status', 'rollback', 'sandbox']) {
    const flags = (await cli([command, '--help'])).stdout.match(/(?<=^ {2})--[a-z-]+/gm);
    expect(flags.filter((flag) => !reference.includes(flag))).toEqual([]);
  }
});

test.each(PAGES)('the links in %s are not broken', (page) => {
  const links = read(page).match(/(?<=\]\()[^)#:]+(?=[)#])/g) ?? [];
  expect(links.filter((link) => !existsSync(join(ROOT, dirname(page), link)))).toEqual([]);
});

/** The anchors that GitHub gives to a page's headings, and the explicit ones. */
function anchorsIn(page) {
  const text = read(page).replace(/```.*?```/gs, '');
  const headings = text.match(/(?<=^#+ ).*/gm).map((heading) => heading.toLowerCase().replaceAll(' ', '-'));
  const explicit = text.match(/(?<=<a id=")[^"]+/g) ?? [];
  return [...headings.map((heading) => heading.replace(/[^\p{L}\p{N}_-]/gu, '')), ...explicit];
}

test.each(PAGES)('the links in %s name sections that exist', (page) => {
  const broken = [...read(page).matchAll(/\]\(([^)#:]*)#([^)]+)\)/g)].filter(
    ([, file, anchor]) => !anchorsIn(file ? join(dirname(page), file) : page).includes(anchor),
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});
