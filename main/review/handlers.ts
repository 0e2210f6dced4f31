import type { reviewCalls } from '../../shared/api/review.ts';
import type { Handlers } from '../api/handler.ts';

export const reviewHandlers: Handlers<typeof reviewCalls> = {};
