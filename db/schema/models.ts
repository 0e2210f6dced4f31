export const modelsSchema = '';
