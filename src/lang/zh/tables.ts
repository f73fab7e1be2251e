import type { tables as English } from '../en/tables.js';

export const tables: typeof English = {};
