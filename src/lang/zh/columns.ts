import type { columns as English } from '../en/columns.js';

export const columns: typeof English = {};
