import type { Extension } from '../workspace/extension.ts';
import { liveDesk } from './desk.ts';

export const liveExtension: Extension = {
  changed(workspace, change) {
    if (change.kind === 'arrivals') liveDesk(workspace).arrived(change.firstRow);
  },
  closing: (workspace) => liveDesk(workspace).close(),
};
