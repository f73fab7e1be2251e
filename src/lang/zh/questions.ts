import type { questions as English } from '../en/questions.js';

export const questions: typeof English = {};
