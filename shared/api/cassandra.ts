export const cassandraCalls = {};
