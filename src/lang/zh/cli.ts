import type { cli as English } from '../en/cli.js';

export const cli: typeof English = {};
