import type { sandbox as English } from '../en/sandbox.js';

export const sandbox: typeof English = {};
