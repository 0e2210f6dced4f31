import { logFault } from '../log.ts';
import type { Extension } from '../workspace/extension.ts';
import { runSliced, UNWATCHED } from '../workspace/job.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { noteLoaded, scoreBatch } from './batch.ts';
import { modelOutcome } from './explain.ts';
import { followCard } from './follow-labels.ts';
import { startSchedule } from './schedule.ts';
import { flagRow, indexMerchants, presentScoring, thresholdOf } from './scoring.ts';
import { stopTraining } from './train.ts';

function scoreArrivals(workspace: Workspace, firstRow: number): void {
  const scoring = presentScoring(workspace);
  if (!scoring) return;
  const { ledger, verdicts } = workspace;
  const rows = new Int32Array(ledger.count - firstRow).map((_, at) => firstRow + at);
  scoring.scorer.scoreInto(verdicts.risk, rows);
  const threshold = thresholdOf(scoring.model, workspace);
  for (const row of rows) flagRow(verdicts, row, threshold);
}

/** So that the first arrival or explanation need not wait for the index, and opening does not either. */
function warmUp(workspace: Workspace): void {
  const { ledger, verdicts, closed } = workspace;
  if (verdicts.modelVersion === 0) return;
  const index = (): void => {
    if (!closed.aborted) runSliced(indexMerchants(ledger), { ...UNWATCHED, signal: closed }).catch(logFault);
  };
  setTimeout(index).unref();
}

export const modelsExtension: Extension = {
  judgeAll: scoreBatch,
  judgeArrivals: scoreArrivals,
  judgeCard: followCard,
  explain: modelOutcome,
  changed(workspace, { kind }) {
    if (kind !== 'all') return;
    noteLoaded(workspace);
    warmUp(workspace);
  },
  opened: startSchedule,
  closing: stopTraining,
};
