import { expect, test } from 'vitest';
import { start } from '../support/cli.js';
import { folder } from '../support/project.js';

// With this, glibc releases freed memory at once, so that reading it again always crashes.
const GLIBC_TUNABLES = 'glibc.malloc.tcache_count=0:glibc.malloc.mmap_threshold=0';
const LOCK = new URL('../../dist/state/checkpoint/lock.js', import.meta.url);

test('releasing a lock frees it at once, and touches no freed memory', async () => {
  const script = `
    import { isLocked, lockCheckpoint } from '${LOCK}';
    const paths = Array.from({ length: 200 }, (_, index) => index + '.db');
    const releases = paths.map((path) => lockCheckpoint(path));
    console.log(isLocked(paths[0]));
    for (const release of releases) release();
    console.log(isLocked(paths[0]));`;
  const run = start(process.execPath, ['--input-type=module', '--eval', script], {
    cwd: folder().path('.'),
    env: { GLIBC_TUNABLES },
  });
  expect(await run).toMatchObject({ code: 0, signal: null, stdout: 'true\nfalse\n' });
});
