import type { netease as English } from '../en/netease.js';

export const netease: typeof English = {};
