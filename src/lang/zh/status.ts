import type { status as English } from '../en/status.js';

export const status: typeof English = {};
