import { z } from 'zod';
import { connection, type SavedConnection } from '../connections.ts';
import { call, nothing } from './call.ts';

export const connectionId = z.int().min(1);

/** With an `id`, a password that is left out is the saved one. */
const draft = z.object({ id: connectionId.optional(), connection });

export const connectionsCalls = {
  'connections.list': call(nothing).returns<SavedConnection[]>(),
  'connections.save': call(draft).returns<SavedConnection>(),
  'connections.remove': call(z.object({ id: connectionId })).returns<void>(),
  /** Resolves to a sentence on what was found; the error of a failure names its cause. */
  'connections.test': call(draft).returns<string>(),
};
