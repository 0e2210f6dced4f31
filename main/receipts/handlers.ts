import type { receiptsCalls } from '../../shared/api/receipts.ts';
import type { Handlers } from '../api/handler.ts';

export const receiptsHandlers: Handlers<typeof receiptsCalls> = {};
