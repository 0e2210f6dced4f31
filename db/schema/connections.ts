export const connectionsSchema = '';
