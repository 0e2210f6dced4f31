/** A checkpoint waits for the disk, at times for half a second. During a long write, another thread takes them. */
import { once } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import type { Db } from '../../db/database.ts';
import { CHECKPOINT_PAGES, checkpointAfter, pagesToCheckpoint } from '../../db/write-ahead-log.ts';
import { workerScript } from '../worker-script.ts';

/** `work` awaits `breathe` between its commits, and the engine answers other calls meanwhile. */
export async function inBulk<Result>(
  db: Db,
  work: (breathe: () => Promise<void>) => Promise<Result>,
): Promise<Result> {
  let worker: Worker | undefined;
  let hasFailed = false;
  async function checkpoint(): Promise<void> {
    worker ??= new Worker(workerScript('checkpoint-worker', import.meta.url), { workerData: db.name });
    worker.postMessage('checkpoint');
    // The log still holds everything. If the disk is full, the next commit says so.
    await once(worker, 'message').catch(() => {
      hasFailed = true;
      checkpointAfter(db, CHECKPOINT_PAGES);
    });
  }
  const breathe = (): Promise<void> =>
    hasFailed || pagesToCheckpoint(db) < CHECKPOINT_PAGES ? setImmediate() : checkpoint();
  checkpointAfter(db, 0);
  try {
    const result = await work(breathe);
    // Or the next decision would wait for the rest to reach the disk.
    if (worker && !hasFailed) await checkpoint();
    return result;
  } finally {
    checkpointAfter(db, CHECKPOINT_PAGES);
    await worker?.terminate();
  }
}
