// Reading tables of chat messages.

export const messageTables = {};
