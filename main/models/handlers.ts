import type { modelsCalls } from '../../shared/api/models.ts';
import type { Handlers } from '../api/handler.ts';

export const modelsHandlers: Handlers<typeof modelsCalls> = {};
