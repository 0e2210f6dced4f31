import type { liveCalls } from '../../shared/api/live.ts';
import type { Handlers } from '../api/handler.ts';

export const liveHandlers: Handlers<typeof liveCalls> = {};
