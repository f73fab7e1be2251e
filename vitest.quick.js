import { defineConfig } from 'vitest/config';
import whole from './vitest.config.js';

// The quick loop: every stage once, with no process started and no sweep over modes or seeds.
export default defineConfig({
  test: {
    ...whole.test,
    include: [
      'test/read/{columns,json,membership,own-exports,several-tables,tables,values}.test.js',
      'test/import/{checks,ownership}.test.js',
      'test/sync/{changes,verify-and-rollback}.test.js',
      'test/plan/three-way.test.js',
      'test/report/files.test.js',
      'test/docs/tables.test.js',
    ],
    isolate: false,
  },
});
