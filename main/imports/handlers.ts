import type { importsCalls } from '../../shared/api/imports.ts';
import type { Handlers } from '../api/handler.ts';

export const importsHandlers: Handlers<typeof importsCalls> = {};
