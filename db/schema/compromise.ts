export const compromiseSchema = '';
