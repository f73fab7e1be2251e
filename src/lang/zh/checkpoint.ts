import type { checkpoint as English } from '../en/checkpoint.js';

export const checkpoint: typeof English = {};
