import type { dumps as English } from '../en/dumps.js';

export const dumps: typeof English = {};
