import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { importData, sync } from '../../src/index.js';
import { AWKWARD, FAULTY, HEADER, MARKUP, membersOf, workspace } from './support.js';

const { CHROMIUM, PATH = '', REQUIRE_BROWSER } = process.env;
const onPath = PATH.split(delimiter).flatMap((folder) =>
  ['chromium', 'chromium-browser'].map((name) => join(folder, name)),
);
const executablePath = (CHROMIUM ? [CHROMIUM] : onPath).find((path) => existsSync(path));
const QUIET = ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--disable-quic'];

const LATE_JOINERS = Array.from({ length: 9 }, (_, n) => ['desk', 'Desk', `late${n}`, 'member', '2999-01-01', '']);

describe.skipIf(!executablePath && REQUIRE_BROWSER !== '1')('report.html in Chromium', () => {
  let browser;
  beforeAll(async () => {
    if (!executablePath) throw new Error('REQUIRE_BROWSER=1, but Chromium is neither on PATH nor at CHROMIUM');
    browser = await chromium.launch({ executablePath, args: QUIET });
  });
  afterAll(() => browser?.close());

  /** Opens the report of a dry run. `noise` collects console messages, script errors and requests for anything else. */
  async function open(rows, { command = importData, options, ...browserOptions } = {}) {
    const { from, path } = workspace();
    await command(from(rows, { dryRun: true, ...options }));
    const url = pathToFileURL(path('report.html')).href;
    const page = await browser.newPage({ offline: true, ...browserOptions });
    onTestFinished(() => page.close());
    const noise = [];
    page.on('console', (message) => noise.push(message.text()));
    page.on('pageerror', (error) => noise.push(error.message));
    page.on('request', (request) => request.url() !== url && noise.push(request.url()));
    await page.goto(url);
    return { page, noise };
  }

  const shownFindings = (page) => page.locator('.findings li:visible').allInnerTexts();

  test('opens on the verdict, with no error and no request', async () => {
    const { page, noise } = await open(FAULTY);
    const heading = page.getByRole('heading', { level: 1 });
    expect(await heading.innerText()).toBe('The source has 2 errors; nothing would be written.');
    expect((await heading.boundingBox()).y).toBeLessThan(150);
    expect(await page.title()).toMatch(/^Refused \(dry run/);
    expect(noise).toEqual([]);
  });

  test('filters by text, severity and kind', async () => {
    const { page, noise } = await open([...FAULTY, ...LATE_JOINERS]);
    const atFirst = await shownFindings(page);
    expect(atFirst.join()).not.toContain('late8');

    await page.getByLabel('Search').fill('LATE8 desk');
    expect(await shownFindings(page)).toEqual([expect.stringContaining('"late8" joined')]);
    expect(await page.getByRole('status').innerText()).toBe('Matching: 1 of the 12 on this page.');
    await page.getByLabel('Severity').selectOption('warning');
    expect(await page.locator('.kind:visible').count()).toBe(0);
    await page.getByLabel('Search').fill('');
    expect(await shownFindings(page)).toEqual([expect.stringMatching(/is already listed in group .* at line/)]);
    await page.getByLabel('Severity').selectOption('');
    await page.getByLabel('Kind', { exact: true }).selectOption('id-refused');
    expect(await shownFindings(page)).toEqual([expect.stringContaining('工号6')]);
    await page.getByLabel('Kind', { exact: true }).selectOption('');
    expect(await shownFindings(page)).toEqual(atFirst);
    expect(noise).toEqual([]);
  });

  test('draws group sizes to scale, on either side of the cap', async () => {
    const rows = [HEADER, ...membersOf('a', 4), ...membersOf('b', 4), ...membersOf('crowd', 230)];
    const { page } = await open(rows, { options: { to: 'netease' } });
    const name = '2 groups of 3–5 members; 1 group of 201–500 members. The cap is 200.';
    const chart = page.getByRole('img', { name });
    const barOf = (range) => chart.locator('g', { hasText: range }).locator('rect').boundingBox();
    const [small, large, cap] = [await barOf('3–5'), await barOf('201–500'), await chart.locator('line').boundingBox()];
    expect(small.width / large.width).toBeCloseTo(2, 1);
    expect(small.y).toBeLessThan(cap.y);
    expect(large.y).toBeGreaterThan(cap.y);
    expect(await page.getByRole('row', { name: 'crowd' }).innerText()).toMatch(/230\s+200\s+30 over/);
  });

  test("shows users' markup as text, and fits a phone with it", async () => {
    const { page, noise } = await open(AWKWARD, { command: sync, viewport: { width: 360, height: 740 } });
    await page.getByLabel('Search').fill('onerror');
    expect((await shownFindings(page)).join()).toContain(MARKUP);
    await page.getByLabel('Search').fill('');
    expect(await page.evaluate(() => [window.injected, document.scripts.length, document.images.length])).toEqual([
      undefined,
      1,
      0,
    ]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    expect(noise).toEqual([]);
  });

  test('its policy refuses any script but its own', async () => {
    const { page } = await open(FAULTY);
    const injected = await page.evaluate(() => {
      document.body.append(Object.assign(document.createElement('script'), { textContent: 'window.injected = 1' }));
      return window.injected;
    });
    expect(injected).toBeUndefined();
  });

  test('can be read without script', async () => {
    const { page } = await open([...FAULTY, ...LATE_JOINERS], { javaScriptEnabled: false });
    expect(await page.locator('#filter').isVisible()).toBe(false);
    await page.getByText('7 more').click();
    expect(await shownFindings(page)).toHaveLength(12);
  });
});
