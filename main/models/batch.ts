/** The model's part in a batch run. Scores that nothing has touched are carried over. */
import { generationOf } from '../../db/meta.ts';
import { versionInUse } from '../../db/models.ts';
import type { Model } from '../learn/model.ts';
import { findStaleRows, type Basis } from '../learn/stale-rows.ts';
import { inStretches } from '../ledger/steps.ts';
import type { Contents } from '../workspace/contents.ts';
import { perWorkspace, type Run } from '../workspace/extension.ts';
import { runSliced, type Job } from '../workspace/job.ts';
import { loadRun } from '../workspace/verdicts.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { merchantsToFollow } from './follow-labels.ts';
import { delayOf, flagRow, indexMerchants, loadModel, scoringWith, thresholdOf } from './scoring.ts';
import { labelChangesAfter } from '../../db/labels.ts';

export interface EarlierScores {
  /** Row numbers hold only as long as this does. */
  contents: Contents;
  basis: Basis;
  risk: Float32Array;
}

interface Successor {
  /** 0, with no model, leaves the rules on their own. */
  version: number;
  model?: Model;
  scores?: EarlierScores;
}

const batches = perWorkspace((): { successor?: Successor; isLoaded?: boolean } => ({}));

export function noteLoaded(workspace: Workspace): void {
  batches(workspace).isLoaded = true;
}

/** In a turn: a batch run under another model, committed together with `store`. */
export async function runBatchWith(
  workspace: Workspace,
  successor: Successor,
  job: Job,
  store: () => void,
): Promise<void> {
  batches(workspace).successor = successor;
  try {
    await workspace.runBatch(job, {}, store);
  } finally {
    batches(workspace).successor = undefined;
  }
}

function scoresOnShow(workspace: Workspace, version: number): EarlierScores | undefined {
  const { contents, ledger, verdicts } = workspace;
  if (verdicts.modelVersion !== version) return undefined;
  // Arrivals count as new, so that the late ones among them are put right.
  return { contents, basis: { ...ledger, count: verdicts.batchRows }, risk: verdicts.risk };
}

/** Settings for one run set the stored verdicts aside, but the scores among them still hold. */
async function storedScores(
  { workspace, contents, ledger, job }: Run,
  version: number,
): Promise<EarlierScores | undefined> {
  const { db } = workspace;
  const stored = (await runSliced(loadRun(db, contents, generationOf(db)), job, 'Reading verdicts'))
    ?.verdicts;
  if (stored?.modelVersion !== version || labelChangesAfter(db, stored.labelChange).length > 0)
    return undefined;
  return { contents, basis: { ...ledger, count: stored.batchRows }, risk: stored.risk };
}

async function modelFor(run: Run): Promise<Successor> {
  const { workspace } = run;
  const { successor, isLoaded } = batches(workspace);
  if (successor) return successor;
  const version = versionInUse(workspace.db);
  const model = loadModel(workspace, version);
  if (!model) return { version: 0 };
  return {
    version,
    model,
    scores: isLoaded ? scoresOnShow(workspace, version) : await storedScores(run, version),
  };
}

export async function scoreBatch(run: Run): Promise<void> {
  const { workspace, ledger, verdicts, job } = run;
  const { version, model, scores } = await modelFor(run);
  if (!model) return;
  const stage = 'Scoring with the model';
  await runSliced(indexMerchants(ledger), job, stage);
  const scoring = scoringWith(ledger, model);
  let stale: Uint8Array | undefined;
  if (scores?.contents === run.contents) {
    verdicts.risk.set(scores.risk.subarray(0, scores.basis.count));
    const pending = merchantsToFollow(workspace);
    stale = await runSliced(findStaleRows(scoring, scores.basis, delayOf(model), pending), job, stage);
  }
  await runSliced(scoring.scorer.scoreAllInto(verdicts.risk, stale), job, stage);
  const threshold = thresholdOf(model, run);
  const flagging = inStretches(ledger.count, (from, to) => {
    for (let row = from; row < to; row++) flagRow(verdicts, row, threshold);
  });
  await runSliced(flagging, job, stage);
  verdicts.modelVersion = version;
}
