import type { workbooks as English } from '../en/workbooks.js';

export const workbooks: typeof English = {};
