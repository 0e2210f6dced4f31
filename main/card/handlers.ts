import type { cardCalls } from '../../shared/api/card.ts';
import type { Handlers } from '../api/handler.ts';

export const cardHandlers: Handlers<typeof cardCalls> = {};
