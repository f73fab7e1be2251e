import type { terminal as English } from '../en/terminal.js';

export const terminal: typeof English = {};
