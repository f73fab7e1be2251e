// The command is a bundle, and loads only the parts that a run needs.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { LOOPBACK_ONLY, ROOT, spawnCli, start } from '../support/cli.js';
import { folder, project, table } from '../support/project.js';

const BUNDLE = join(ROOT, 'dist/bundle');
const PARTS = {
  Chinese: 'lang/zh/verdicts',
  reader: 'read/index',
  workbooks: 'xlsx/workbook',
  dumps: 'dump/open-dump',
  json: 'json/json-file',
  writer: 'write/runner',
  tencent: 'providers/tencent/client',
  netease: 'providers/netease/client',
  sandbox: 'sandbox/index',
  page: 'html/index',
  undici: 'node_modules/undici',
  bottleneck: 'node_modules/bottleneck',
  pg: 'node_modules/pg',
};

/** The names of the parts that a command line loads. A file of the bundle stands for the modules in its source map. */
async function loadedBy(line) {
  const target = await project();
  target.write('a.csv', table({ a: 2 }));
  const spy = target.write(
    'spy.cjs',
    "process.on('exit', () => require('node:fs').writeFileSync('loaded.json', JSON.stringify(Object.keys(require.cache))));",
  );
  const ended = await target.spawn(line.split(' '), { env: { NODE_OPTIONS: `${LOOPBACK_ONLY} --require=${spy}` } });
  expect(ended.code, ended.text).toBe(0);
  const maps = new Set(readdirSync(BUNDLE).map((name) => join(BUNDLE, name)));
  const modules = JSON.parse(target.read('loaded.json')).flatMap((path) =>
    maps.has(`${path}.map`) ? JSON.parse(readFileSync(`${path}.map`, 'utf8')).sources : path,
  );
  return Object.keys(PARTS).filter((name) => modules.some((path) => path.includes(PARTS[name])));
}

test.each([
  ['--help', []],
  ['import a.csv --to tencent --dry-run', ['reader']],
  ['import a.csv --to tencent --dry-run --lang zh --report out', ['Chinese', 'reader', 'page']],
  ['import a.csv --to tencent', ['reader', 'writer', 'tencent', 'undici', 'bottleneck']],
])('%s loads %j', async (line, parts) => {
  expect(await loadedBy(line)).toEqual(parts);
});

test('every file of the bundle loads', async () => {
  const files = readdirSync(BUNDLE).filter((name) => name.endsWith('.cjs'));
  expect(files.length).toBeGreaterThan(20);
  const script = files.map((name) => `require('./${name}');`).join('');
  expect(await start(process.execPath, ['--input-type=commonjs', '--eval', script], { cwd: BUNDLE })).toMatchObject({
    code: 0,
    text: '',
  });
});

test.each([
  ['the config file', (files) => ({ args: ['--config', files.write('c.json', { lang: 'zh' })] })],
  ['the variable', () => ({ env: { IM_MIGRATE_LANG: 'zh' } })],
  ['.env', (files) => files.write('.env', 'IM_MIGRATE_LANG=zh') && {}],
])('Chinese is loaded when %s asks for it', async (_, ask) => {
  const files = folder();
  const { args = [], env } = ask(files);
  const { stderr } = await spawnCli(['import', 'none.csv', '--to', 'tencent', '--dry-run', ...args], {
    cwd: files.dir,
    env,
  });
  expect(stderr).toMatch(/\p{sc=Han}/u);
});
