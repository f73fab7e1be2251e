import type { plan as English } from '../en/plan.js';

export const plan: typeof English = {};
