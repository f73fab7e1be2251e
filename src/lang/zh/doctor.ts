import type { doctor as English } from '../en/doctor.js';

export const doctor: typeof English = {};
