export const compromiseSettings = {};
