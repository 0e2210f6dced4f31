export const modelsCalls = {};

export type ModelsEvents = Record<never, never>;
