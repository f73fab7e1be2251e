import type { tencent as English } from '../en/tencent.js';

export const tencent: typeof English = {};
