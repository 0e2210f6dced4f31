import type { CALLS } from '../../shared/api/contract.ts';
import { cardHandlers } from '../card/handlers.ts';
import { cassandraHandlers } from '../cassandra/handlers.ts';
import { compromiseHandlers } from '../compromise/handlers.ts';
import { connectionsHandlers } from '../connections/handlers.ts';
import { importsHandlers } from '../imports/handlers.ts';
import { liveHandlers } from '../live/handlers.ts';
import { modelsHandlers } from '../models/handlers.ts';
import { overviewHandlers } from '../overview/handlers.ts';
import { receiptsHandlers } from '../receipts/handlers.ts';
import { reportHandlers } from '../report/handlers.ts';
import { reviewHandlers } from '../review/handlers.ts';
import { rulesHandlers } from '../rules/handlers.ts';
import { sessionHandlers } from '../session/handlers.ts';
import { sparkHandlers } from '../spark/handlers.ts';
import type { Handlers } from './handler.ts';

export const HANDLERS: Handlers<typeof CALLS> = {
  ...sessionHandlers,
  ...overviewHandlers,
  ...importsHandlers,
  ...liveHandlers,
  ...connectionsHandlers,
  ...cassandraHandlers,
  ...sparkHandlers,
  ...modelsHandlers,
  ...compromiseHandlers,
  ...reportHandlers,
  ...reviewHandlers,
  ...rulesHandlers,
  ...receiptsHandlers,
  ...cardHandlers,
};
