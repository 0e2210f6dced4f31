export const compromiseCalls = {};
