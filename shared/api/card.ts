export const cardCalls = {};
