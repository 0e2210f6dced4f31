import { once } from 'node:events';
import { parentPort, workerData } from 'node:worker_threads';
import { describeError } from '../../../shared/errors.ts';
import { buffersOf } from '../source.ts';
import { openTables } from './containers.ts';
import type { Report, Task } from './read-in-worker.ts';
import { readTable } from './table-reader.ts';

/** About 30 MB of batches: enough to ride out a pause in ingest. */
const CHUNKS_AHEAD = 64;

const port = parentPort!;
const { input, index, plan } = workerData as Task;
let unanswered = 0;
port.on('message', () => unanswered--);

function report(message: Report, transfer: ArrayBuffer[] = []): void {
  port.postMessage(message, transfer);
}

try {
  const tables = await openTables(input);
  for await (const chunk of readTable(tables[index], plan, new AbortController().signal)) {
    report({ chunk }, buffersOf(chunk));
    unanswered++;
    while (unanswered >= CHUNKS_AHEAD) await once(port, 'message');
  }
  report({});
} catch (error) {
  report({ error: describeError(error) });
}
