import type { help as English } from '../en/help.js';

export const help: typeof English = {};
