export const importsCalls = {};
