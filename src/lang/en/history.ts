// Checking, writing and reading back chat history.

export const history = {};
