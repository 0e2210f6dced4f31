export const receiptsCalls = {};
