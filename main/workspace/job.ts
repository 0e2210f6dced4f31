import { setImmediate } from 'node:timers/promises';
import type { Steps } from '../ledger/steps.ts';

/** The caller's hold on long work. */
export interface Job {
  signal: AbortSignal;
  /** `fraction` is the share done of the named stage. */
  progress(fraction: number, stage: string): void;
}

/** For work that nobody watches or cancels. */
export const UNWATCHED: Job = { signal: new AbortController().signal, progress: () => {} };

const SLICE_MS = 15;

/** Runs the steps in short slices, so that the engine keeps answering and can be cancelled. */
export async function runSliced<Result>(
  steps: Steps<Result>,
  job: Job = UNWATCHED,
  stage = 'Working',
): Promise<Result> {
  for (let started = performance.now(); ;) {
    const step = steps.next();
    if (step.done) return step.value;
    if (performance.now() - started < SLICE_MS) continue;
    job.progress(step.value, stage);
    await setImmediate();
    job.signal.throwIfAborted();
    started = performance.now();
  }
}
