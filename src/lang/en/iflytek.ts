export const iflytek = {};
