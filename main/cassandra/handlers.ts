import type { cassandraCalls } from '../../shared/api/cassandra.ts';
import type { Handlers } from '../api/handler.ts';

export const cassandraHandlers: Handlers<typeof cassandraCalls> = {};
