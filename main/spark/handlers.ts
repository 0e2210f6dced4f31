import type { sparkCalls } from '../../shared/api/spark.ts';
import type { Handlers } from '../api/handler.ts';

export const sparkHandlers: Handlers<typeof sparkCalls> = {};
