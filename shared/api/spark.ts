export const sparkCalls = {};
