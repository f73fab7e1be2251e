import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { exportData, importData, rollback, sync, verify } from '../../src/index.js';
import { renderHtml } from '../../src/report/html/index.js';
import { LONG } from '../support/sweep.js';
import { AWKWARD, CLEAN, FAULTY, HEADER, MARKUP, membersOf, sectionIds, textOf, workspace } from './support.js';

describe('an import', () => {
  test('that is refused gives the verdict, sums, findings and remedies', async () => {
    const { from, page } = workspace();
    await importData(from(FAULTY, { dryRun: true }));
    const verdict = textOf(page(), 'verdict');
    expect(verdict).toMatch(/^Refused Dry run Rehearsal in the sandbox im-migrate import into Tencent Cloud Chat/);
    expect(verdict).toContain('The source has 2 errors; nothing would be written. Next: Correct the source');
    expect(textOf(page(), 'records')).toContain('Invalid To write Users 6 = 1 + 5 Groups 2 = 0 + 2 Members 7 = 2 + 5');
    const findings = textOf(page(), 'findings');
    expect(findings).toMatch(/Error A time is in the future time-in-future 1 Remedy: .*--fix times.*members\.csv:7/);
    expect(findings).toContain('Warning A record appears more than once');
    expect(findings).not.toContain('sample');
  });

  test('says in advance what is lost, who is notified and how long it takes', async () => {
    const { from, page } = workspace();
    const { requests } = await importData(from(CLEAN, { to: 'netease', dryRun: true }));
    expect(textOf(page(), 'verdict')).toContain('without --dry-run');
    expect(textOf(page(), 'lost')).toMatch(/^What will be lost .* join_time 5 /);
    expect(textOf(page(), 'notifications')).toMatch(/^What will notify users .* team\/create 2 /);
    expect(textOf(page(), 'notices')).toContain('assigns the group ids');
    expect(textOf(page(), 'requests')).toContain(`${requests.planned} requests would take about`);
    expect(textOf(page(), 'requests')).toContain(`Total ${requests.planned}`);
  });

  test('gives the days if the daily quota is the limit', async () => {
    const { from, page } = workspace();
    await importData(from(CLEAN, { dryRun: true, limits: { count: { groupsPerDay: 1 } } }));
    expect(textOf(page(), 'requests')).toContain('spreads the work over 2 days');
  });

  test('says how the input was read', async () => {
    const { from, page } = workspace();
    const rows = [
      ['群号', '用户ID', '入群时间', 'shoe size'],
      ['desk', 'u1', '2021/3/4 9:00', '42'],
    ];
    await importData(from(rows, { dryRun: true, timezone: 'Europe/Paris' }));
    expect(textOf(page(), 'inputs')).toMatch(
      /utf-8.*read as Europe\/Paris.*群号 → group_id.*Ignored shoe size Values shoe size: 42 \(1\)$/,
    );
  });

  test('that is done shows the read-back and leaves out empty sections', async () => {
    const { from, page } = workspace();
    await importData(from([HEADER, ...membersOf('desk', 3)]));
    expect(textOf(page(), 'read-back')).toContain('1 group and 3 members. Nothing is missing');
    for (const id of ['findings', 'changes', 'notifications']) expect(sectionIds(page())).not.toContain(id);
  });

  test('that is interrupted says how to go on', async () => {
    const { from, page } = workspace();
    const aborter = new AbortController();
    await importData(from(CLEAN, { signal: aborter.signal, onCall: () => aborter.abort() }));
    expect(textOf(page(), 'verdict')).toMatch(/^Interrupted .* Next: .*again/);
    expect(textOf(page(), 'records')).toContain('Left');
  });

  test('of a missing file has no empty tables', async () => {
    const { options, folder, page } = workspace();
    await importData({ ...options, files: [join(folder, 'absent.csv')], dryRun: true });
    expect(sectionIds(page())).toEqual(['findings', 'files']);
  });
});

test('a sync shows its diff, also when the brake refuses it', async () => {
  const { from, page } = workspace();
  await importData(from(CLEAN));
  const next = [...CLEAN.slice(0, 3), ...CLEAN.slice(4).map((row) => row.with(1, 'Hikes')), ['walks', 'Hikes', 'u9']];
  await sync(from(next, { prune: true, maxRemovals: 0 }));
  expect(textOf(page(), 'verdict')).toMatch(/^Stopped by the safety brake .* --max-removals 1/);
  const changes = textOf(page(), 'changes');
  expect(changes).toContain('None of it has been done');
  expect(changes).toMatch(/remove u3 in desk.*change group walks: group_name "Walks" -> "Hikes".*add u9 in walks/);

  await sync(from(next, { prune: true }));
  expect(textOf(page(), 'changes')).toContain('What this run changed');
  expect(textOf(page(), 'read-back')).toContain('Confirmed as removed: 1 member.');
});

test('verify, rollback and export name their outcomes in their own words', async () => {
  const { from, options, folder, page } = workspace();
  await importData(from(CLEAN));
  await verify(options);
  expect(textOf(page(), 'records')).toContain('In the checkpoint As recorded');
  await rollback(options);
  expect(textOf(page(), 'records')).toContain('To undo Groups 2 = 2 Members 5 = 5');
  expect(textOf(page(), 'changes')).toContain('remove group desk (3 members)');
  await rollback({ ...options, yes: true });
  expect(textOf(page(), 'records')).toContain('Undone');
  expect(textOf(page(), 'verdict')).not.toContain('Next:');
  await exportData({ files: from(CLEAN).files, env: {}, report: options.report, out: join(folder, 'out.jsonl') });
  expect(textOf(page(), 'records')).toContain('Exported Users 4 = 4');
});

test('differences and failed reads are shown in tables', async () => {
  const result = await importData(workspace().from(CLEAN));
  const verification = { ...result.verification, missing: 2, extra: 1, unread: 3, notShown: ['unread'] };
  const text = textOf(renderHtml({ ...result, verification }, [], 'en'), 'read-back');
  expect(text).toMatch(/Missing 2 .* Different 0 .* Extra 1 .* Unread 3 .* does not return them: unread/);
  expect(text).not.toContain('Nothing is missing');
});

test('every link leads to a section or to a file beside the page', async () => {
  const { from, page, path } = workspace();
  await sync(from(FAULTY, { to: 'netease', dryRun: true }));
  const links = [...page().matchAll(/href="([^"]*)"/g)].map(([, link]) => link);
  expect(links).toEqual(expect.arrayContaining(['findings.csv', 'rejected.csv', 'changes.csv', 'ids.csv', '#lost']));
  const leadsNowhere = (link) =>
    link.startsWith('#') ? !sectionIds(page()).includes(link.slice(1)) : !existsSync(path(link));
  expect(links.filter(leadsNowhere)).toEqual([]);
});

test("users' text stays text", async () => {
  const { from, page } = workspace();
  await sync(from(AWKWARD, { dryRun: true }));
  expect(textOf(page(), 'findings')).toContain(MARKUP);
  expect(textOf(page(), 'inputs')).toContain(MARKUP.slice(0, 40));
  expect(page().match(/<script/g)).toHaveLength(1);
  expect(page()).not.toMatch(/<img|<!--|w{1000}/);
  for (const control of ['\u001b', '\u202e', '\u200f']) expect(page()).not.toContain(control);
  expect(page()).toContain('红\\u001b[31m\\u202eabc\\u200fd');
});

test('100,000 findings give a bounded page with every kind, and a complete findings.csv', LONG, async () => {
  const { from, page, rows } = workspace();
  const flood = Array.from({ length: 100_000 }, (_, n) => [`g${n % 500}`, '', `u${n}`, 'member', '2999-01-01', '']);
  const { findings } = await importData(from([...FAULTY, ...flood, ...Array(20).fill(CLEAN[2])], { dryRun: true }));
  const total = findings.errors + findings.warnings + findings.fixed;
  expect(total).toBeGreaterThan(100_000);
  expect(rows('findings.csv')).toHaveLength(total);
  expect(Buffer.byteLength(page())).toBeLessThan(400_000);
  const text = textOf(page(), 'findings');
  expect(text).toContain(`1,000 of the ${total.toLocaleString('en-US')} findings`);
  expect(text).toContain('The filter searches only the sample; findings.csv has them all.');
  expect(text).toContain('工号6');
  expect(text.match(/"u2" is already listed in group "desk"/g)).toHaveLength(21);
});
