import type { rulesCalls } from '../../shared/api/rules.ts';
import type { Handlers } from '../api/handler.ts';

export const rulesHandlers: Handlers<typeof rulesCalls> = {};
