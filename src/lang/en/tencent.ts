export const tencent = {};
