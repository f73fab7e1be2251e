import type { vendors as English } from '../en/vendors.js';

export const vendors: typeof English = {};
