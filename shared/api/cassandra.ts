import { z } from 'zod';
import { CASSANDRA_LAYOUTS, type OutboxStatus, type WriteReport } from '../cassandra.ts';
import type { ImportSummary } from '../import-summary.ts';
import { call } from './call.ts';
import { connectionId } from './connections.ts';

const target = z.object({ id: connectionId });

export const cassandraCalls = {
  'cassandra.sync': call(target).returns<ImportSummary>(),
  'cassandra.load': call(
    target.extend({ layout: z.enum(CASSANDRA_LAYOUTS).optional(), schemaOnly: z.boolean().optional() }),
  ).returns<WriteReport>(),
  'cassandra.publish': call(target).returns<WriteReport>(),
  'cassandra.outbox': call(target).returns<OutboxStatus>(),
};
