import type { values as English } from '../en/values.js';

export const values: typeof English = {};
