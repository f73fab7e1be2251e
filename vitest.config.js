import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.{js,ts}'],
    setupFiles: ['test/support/loopback-only.js'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Most tests wait on a paced connection, not on the processor.
    maxWorkers: 3,
  },
});
