import { describe, expect, test } from 'vitest';
import { atTerminal, hasScript } from '../lang/support.js';
import { club, expectExit, imported, stage } from '../support/club.js';
import { VENDORS } from '../support/project.js';

describe.each(VENDORS)('%s', (vendor) => {
  test('a real run names the app and host before its first write', async () => {
    const scene = await stage(vendor, club('a'));
    const { text } = await scene.kill(['import', scene.file()]);
    const { url, env } = scene.sandbox;
    expect(text).toContain(new URL(url).host);
    // NetEase's app is known only by its key, which is never printed in full.
    if (vendor === 'netease') expect(text).not.toContain(env.NETEASE_APP_KEY);
    else expect(text).toContain(env.TENCENT_IM_SDKAPPID ?? env.IFLYTEK_APP_ID);
  });
});

test("a failure's exit code takes priority over that of a used-up quota", async () => {
  const scene = await imported('tencent', club('a'), { settings: { dailyGroupQuota: 1 } });
  scene.source.rows.push(...club('b'));
  scene.source.set('a/cat', { role: 'admin' });
  scene.sandbox.intercept = ({ name }) => (name === 'modify_group_member_info' ? { code: 10007 } : undefined);
  expectExit(await scene.cron(), 3);
  scene.sandbox.intercept = undefined;
  expectExit(await scene.cron(), 75);
});

test.runIf(hasScript)('a terminal that reports no width gets plain progress lines', async () => {
  const scene = await stage('tencent', club('a'));
  const { code, text } = await atTerminal(scene.dir, `import ${scene.file()} --sandbox`, { columns: 0 });
  expect([code, text]).toEqual([0, expect.stringContaining('Done and verified')]);
});
