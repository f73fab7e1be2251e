import type { databases as English } from '../en/databases.js';

export const databases: typeof English = {};
