// Helpers that run a command, as a process or through the library.
import { importData, rollback, sync } from '../../dist/index.js';
import { BIN } from '../../test/support/cli.js';

export const LIBRARY = { import: importData, sync, rollback };

// A run lasts under a second, so optimising its code would only cost time.
export const NODE_ARGUMENTS = ['--no-opt', '--liftoff-only', BIN];

export function flagsOf(options) {
  return Object.entries(options).flatMap(([name, value]) => [
    `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`,
    ...(value === true ? [] : [value]),
  ]);
}
