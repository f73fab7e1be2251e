import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

/** These replace a module, so each needs a process of its own. */
const ISOLATED = ['test/import/left-out.test.js'];

const common = {
  testTimeout: 120_000,
  hookTimeout: 120_000,
  tags: [{ name: 'long', description: 'A sweep over modes, faults or seeds. Only `npm run test:full` runs it.' }],
};

export default defineConfig({
  test: {
    // Some tests wait for a server or a socket, and not for the processor.
    maxWorkers: 4,
    projects: [
      {
        // Node loads the built files itself, once for each worker, and the test files share them.
        resolve: {
          alias: [{ find: /^(\.\.\/)+src\//, replacement: fileURLToPath(new URL('dist/', import.meta.url)) }],
        },
        test: {
          ...common,
          name: 'shared',
          include: ['test/**/*.test.js'],
          exclude: ISOLATED,
          isolate: false,
          server: { deps: { external: [/\/dist\//] } },
          setupFiles: ['test/support/loopback-only.js', 'test/support/skipping-clock.js'],
        },
      },
      { test: { ...common, name: 'isolated', include: ISOLATED, setupFiles: ['test/support/loopback-only.js'] } },
    ],
  },
});
