export const connectionsCalls = {};
