export const importsSchema = '';
