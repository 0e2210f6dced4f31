import type { reportCalls } from '../../shared/api/report.ts';
import type { Handlers } from '../api/handler.ts';

export const reportHandlers: Handlers<typeof reportCalls> = {};
