import type { compromiseCalls } from '../../shared/api/compromise.ts';
import type { Handlers } from '../api/handler.ts';

export const compromiseHandlers: Handlers<typeof compromiseCalls> = {};
