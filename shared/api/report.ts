import { z } from 'zod';
import { call, cardId, type Download } from './call.ts';
import { breachKey } from './compromise.ts';

const reveal = z.boolean().default(false);

export const reportCalls = {
  'report.card': call(z.object({ card: cardId, reveal })).returns<Download>(),
  'report.breach': call(breachKey.extend({ reveal })).returns<Download>(),
};
