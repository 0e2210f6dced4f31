import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { judgeShare, type Judging } from '../detect/judge-share.ts';
import { sharedArray } from '../ledger/arrays.ts';
import { workerScript } from '../worker-script.ts';
import { runSliced, type Job } from './job.ts';

/** Fewer rows are judged in less time than a worker takes to start. */
const ROWS_PER_WORKER = 1_000_000;
const MOST_WORKERS = 7;

/** A batch run of the rule detectors on this thread and the other cores. */
export async function judgeInParallel(given: Judging, job: Job): Promise<void> {
  const { ledger, settings, hits, detectors, labelDelayDays } = given;
  // Names are only for reasons and exceptions, and would have to be copied to each worker.
  const merchants = settings['rules.exceptions'].some(({ kind }) => kind === 'merchant')
    ? ledger.merchants
    : [];
  const nameless = { ...ledger, merchants, categories: [], places: [], placeWords: new Map() };
  const judging = { ledger: nameless, settings, hits, detectors, labelDelayDays };
  const claimed = sharedArray(Int32Array, 1);
  const helpers = Math.min(
    availableParallelism() - 1,
    Math.floor(ledger.count / ROWS_PER_WORKER),
    MOST_WORKERS,
  );
  const script = workerScript('judge-worker', import.meta.url);
  const workers = Array.from(
    { length: helpers },
    () => new Worker(script, { workerData: { judging, claimed } }),
  );
  try {
    const own = runSliced(judgeShare(judging, claimed), job, 'Running the detectors');
    await Promise.all([own, ...workers.map((worker) => once(worker, 'exit', { signal: job.signal }))]);
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}
