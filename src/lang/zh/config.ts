import type { config as English } from '../en/config.js';

export const config: typeof English = {};
