export const netease = {};
