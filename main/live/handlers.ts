import { markGapsSeen, unseenGaps } from '../../db/live.ts';
import type { liveCalls } from '../../shared/api/live.ts';
import type { Handlers } from '../api/handler.ts';
import { refuseDemo } from '../ingest/import-sources.ts';
import { liveDesk } from './desk.ts';
import { liveRows } from './rows.ts';
import { savedStream } from './streams.ts';

const MOST_NOTICES = 100;

export const liveHandlers: Handlers<typeof liveCalls> = {
  'live.status': (_, { workspace }) => liveDesk(workspace).status(),
  'live.start': ({ connection, fromBeginning }, { workspace }) => {
    refuseDemo(workspace);
    const { title, stream } = savedStream(workspace, connection, fromBeginning);
    liveDesk(workspace).startTail(connection, title, stream);
    return liveDesk(workspace).status();
  },
  'live.stop': async ({ connection }, { workspace }) => {
    await liveDesk(workspace).stopTail(connection);
    return liveDesk(workspace).status();
  },
  'live.simulate': async (simulation, { workspace }) => {
    const { startSimulation } = await import('./simulator/start.ts');
    await startSimulation(workspace, simulation);
    return liveDesk(workspace).status();
  },
  'live.stopSimulator': async (_, { workspace }) => {
    await liveDesk(workspace).stopSimulator();
    return liveDesk(workspace).status();
  },
  'live.rows': ({ from, limit, filter }, { workspace }) => liveRows(workspace, from, limit, filter),
  'live.notices': (_, { workspace }) => unseenGaps(workspace, MOST_NOTICES),
  'live.dismissNotices': ({ upTo }, { workspace }) => {
    markGapsSeen(workspace.db, upTo);
    workspace.announce({ kind: 'other' });
  },
};
