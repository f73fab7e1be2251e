import type { checks as English } from '../en/checks.js';

export const checks: typeof English = {};
