import type { json as English } from '../en/json.js';

export const json: typeof English = {};
