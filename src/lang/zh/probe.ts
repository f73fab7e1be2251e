import type { probe as English } from '../en/probe.js';

export const probe: typeof English = {};
