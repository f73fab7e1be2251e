import type { init as English } from '../en/init.js';

export const init: typeof English = {};
