import { eastAsianWidth } from 'get-east-asian-width';
import { expect, test } from 'vitest';
import { project, table } from '../support/project.js';
import { CHINESE, expectChinese, expectEnglish } from './detector.js';
import { atTerminal, hasScript, reportIn } from './support.js';

const SOURCE = `${table({ g1: 3 })}g1,u9,7\n`;
const DRY_RUN = 'import members.csv --to tencent --dry-run --skip-invalid --report report';
const LOCALE = { LANG: 'zh_CN.UTF-8' };
const languageOf = (text) => (CHINESE.test(text) ? 'zh' : 'en');

async function prepared() {
  const app = await project();
  app.write('members.csv', SOURCE);
  const run = (line, env) => app.cli(line.split(' '), { env });
  const languages = () =>
    Object.fromEntries(Object.entries(reportIn(app.path('report'))).map(([name, text]) => [name, languageOf(text)]));
  return { ...app, run, languages };
}

test.each([
  { config: 'zh', expected: 'zh' },
  { variable: 'zh', config: 'en', expected: 'zh' },
  { variable: 'en', config: 'zh', expected: 'en' },
  { flag: 'zh', variable: 'en', config: 'en', expected: 'zh' },
  { flag: 'en', variable: 'zh', config: 'zh', expected: 'en' },
])('flag $flag, variable $variable, config $config', async ({ flag, variable, config, expected }) => {
  const app = await prepared();
  app.write('im-migrate.json', { lang: config });
  // The locale says the opposite. Help is printed before the settings are loaded, so it chooses its language
  // separately.
  const env = { IM_MIGRATE_LANG: variable, LANG: expected === 'en' ? LOCALE.LANG : 'en_US.UTF-8' };
  const runs = await Promise.all(
    [DRY_RUN, '--help'].map((line) => app.run(flag ? `${line} --lang ${flag}` : line, env)),
  );
  const shown = [...runs.map(({ text }) => languageOf(text)), ...Object.values(app.languages())];
  expect(shown).toEqual(Array(6).fill(expected));
});

test.each([
  [undefined, undefined, 'en'],
  ['zh', undefined, 'zh'],
  [undefined, 'zh', 'zh'],
  ['en', 'zh', 'en'],
])('the library with lang %s and the variable %s', async (lang, IM_MIGRATE_LANG, expected) => {
  const { message } = await (await project()).import(SOURCE, { dryRun: true, lang, env: { IM_MIGRATE_LANG } });
  expect(languageOf(message)).toBe(expected);
});

const BY_LOCALE = { 'report.html': 'zh', 'report.json': 'en', 'findings.csv': 'en', 'rejected.csv': 'en' };

test('a Chinese locale leaves a pipe, JSON and CSV in English', async () => {
  const app = await prepared();
  expect(languageOf((await app.run(DRY_RUN, LOCALE)).text)).toBe('en');
  expect(app.languages()).toEqual(BY_LOCALE);
});

test.runIf(hasScript)('a terminal follows the locale, except for --json', async () => {
  const app = await prepared();
  const shown = async (line, env) => (await atTerminal(app.dir, line, { env })).text;
  expectChinese(await shown(DRY_RUN, LOCALE), 'terminal');
  expect(app.languages()).toEqual(BY_LOCALE);
  expect(languageOf(await shown(`${DRY_RUN} --json 2>/dev/null`, LOCALE))).toBe('en');
  expect(languageOf(await shown('--help', LOCALE))).toBe('zh');
  expect(languageOf(await shown('--help', { ...LOCALE, LC_ALL: 'C' }))).toBe('en');
});

test('keys, codes and CSV headers are the same in both languages', async () => {
  const WORDED = /^(message|remedy|title|reason|effect|format|notices|file|checkpoint|host|startedAt|seconds)$/;
  const outline = async (lang) => {
    const app = await project();
    await app.import(SOURCE, { lang, skipInvalid: true, report: app.dir });
    const json = JSON.parse(app.read('report.json'), (key, value) => (WORDED.test(key) ? typeof value : value));
    const headers = ['findings', 'rejected', 'changes', 'ids'].map((name) => app.read(`${name}.csv`).split('\n')[0]);
    return { json, headers, code: app.read('findings.csv').split('\n')[1].split(',', 2) };
  };
  const [zh, en] = await Promise.all(['zh', 'en'].map(outline));
  expect(zh).toEqual(en);
  expect(zh.code).toEqual(['error', 'unknown-role']);
});

test.each([
  ['flag', ' --lang fr', {}, {}],
  ['variable', '', { IM_MIGRATE_LANG: 'fr' }, {}],
  ['config', '', {}, { lang: 'fr' }],
])('an unknown language in the %s is a usage error', async (_, flag, env, config) => {
  const app = await prepared();
  app.write('im-migrate.json', config);
  const { code, stderr } = await app.run(DRY_RUN + flag, env);
  expect([code, stderr]).toEqual([2, expect.stringMatching(/lang.*\bzh\b/is)]);
});

test('status shows in Chinese a run that was made in English', async () => {
  const app = await prepared();
  app.sandbox.intercept = ({ name }) => (name === 'import_group' ? { code: 10004, message: 'no1' } : undefined);
  await app.import(table({ g1: 2 }), { lang: 'en' });
  const [zh, en] = await Promise.all(['zh', 'en'].map((lang) => app.run(`status --state state.db --lang ${lang}`)));
  expect(zh.text).toContain('10004');
  expectChinese(zh.text, 'status');
  expectEnglish(en.text, 'status');
});

test('the columns of a table end at the same display width', async () => {
  const { stdout } = await (await prepared()).run(`${DRY_RUN} --lang zh`);
  const width = (text) => [...text].reduce((sum, character) => sum + eastAsianWidth(character.codePointAt(0)), 0);
  const ends = (row) => [...row.matchAll(/\S+/g)].map((cell) => width(row.slice(0, cell.index) + cell[0]));
  const [header, ...rows] = /^记录\n(.*?)\n\n/ms.exec(stdout)[1].split('\n');
  expect(rows.map((row) => ends(row).slice(1))).toEqual(Array(3).fill(ends(header)));
});
