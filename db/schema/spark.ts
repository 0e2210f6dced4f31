export const sparkSchema = '';
