export const databases = {};
