import { parentPort, workerData } from 'node:worker_threads';
import { checkpointFile } from '../../db/write-ahead-log.ts';

parentPort!.on('message', () => {
  checkpointFile(workerData as string);
  parentPort!.postMessage('done');
});
