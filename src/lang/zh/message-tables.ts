import type { messageTables as English } from '../en/message-tables.js';

export const messageTables: typeof English = {};
