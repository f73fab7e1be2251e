export const json = {};
