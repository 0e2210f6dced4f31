export const liveSchema = '';
