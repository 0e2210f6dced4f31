import type { connectionsCalls } from '../../shared/api/connections.ts';
import type { Handlers } from '../api/handler.ts';

export const connectionsHandlers: Handlers<typeof connectionsCalls> = {};
