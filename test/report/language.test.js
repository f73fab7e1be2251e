import { writeFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { importData, MigrationError, status } from '../../src/index.js';
import { grid } from '../../src/report/terminal.js';
import { cli } from '../support/cli.js';
import { CLEAN, FAULTY, textOf, workspace } from './support.js';

test('--lang zh reaches the page, the JSON and the CSV, but no code or header', async () => {
  const { from, page, read, rows } = workspace();
  await importData(from(FAULTY, { dryRun: true, lang: 'zh' }));
  expect(page()).toContain('<html lang="zh-CN">');
  expect(textOf(page(), 'records')).toContain('无效 待写入 用户 6 = 1 + 5');
  expect(page()).toContain('见 <a href="rejected.csv">rejected.csv</a>。');
  expect(read('report.json')).toContain('"title": "时间晚于当前时间"');
  expect(rows('findings.csv').find(({ code }) => code === 'time-in-future')).toMatchObject({
    severity: 'error',
    remedy: expect.stringContaining('请改正'),
  });
});

test("only the page follows the system's locale", async () => {
  vi.stubEnv('LC_ALL', 'zh_CN.UTF-8');
  onTestFinished(() => vi.unstubAllEnvs());
  const { from, page, read } = workspace();
  await importData(from(FAULTY, { dryRun: true }));
  expect(textOf(page(), 'findings')).toContain('时间晚于当前时间');
  expect(read('report.json')).toContain('A time is in the future');
  expect(read('findings.csv')).toContain('Correct it');
});

test.each([true, false])('the terminal and the page give "Lost" one Chinese title, with dryRun %s', async (dryRun) => {
  const { folder, from, page } = workspace();
  const { files, state, report } = from(CLEAN);
  const flags = ['--to', 'netease', '--sandbox', '--state', state, '--report', report, '--lang', 'zh'];
  const { stdout } = await cli(['import', ...files, ...flags, ...(dryRun ? ['--dry-run'] : [])], { cwd: folder });
  const inTerminal = /^(.+)\n +join_time（/m.exec(stdout)?.[1];
  const [onPage] = textOf(page(), 'lost').split(' ');
  expect([inTerminal, onPage]).toEqual(['无法迁移的内容', '无法迁移的内容']);
});

test('a table lines up with wide characters', () => {
  const rows = [
    ['', '源数据'],
    ['用户', 5],
    ['群成员', 1200],
  ];
  expect(grid(rows)).toEqual(['        源数据', '用户         5', '群成员   1,200']);
});

test("the library's status is in words, and so is its error", () => {
  const { options } = workspace();
  expect(status({ ...options, lang: 'zh' }).next).toMatch(/^还没有运行记录/);
  writeFileSync(options.state, 'no database'.repeat(100));
  expect(() => status(options)).toThrow(MigrationError);
  expect(() => status({ ...options, rate: -1 })).toThrow(expect.objectContaining({ name: 'UsageError', exitCode: 2 }));
});
