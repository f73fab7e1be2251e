import type { files as English } from '../en/files.js';

export const files: typeof English = {};
