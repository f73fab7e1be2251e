import type { iflytek as English } from '../en/iflytek.js';

export const iflytek: typeof English = {};
