export const rulesSchema = '';
