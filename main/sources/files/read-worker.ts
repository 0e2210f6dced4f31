import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { parentPort, workerData } from 'node:worker_threads';
import { describeError } from '../../../shared/errors.ts';
import { buffersOf } from '../source.ts';
import { openTables } from './containers.ts';
import type { Report, Task } from './read-in-worker.ts';
import { readInStripes } from './stripes.ts';
import { readTable } from './table-reader.ts';

/** About 30 MB of batches: enough to ride out a pause in ingest. */
const CHUNKS_AHEAD = 64;
const STRIPE_BYTES = 4 * 2 ** 20;
/** A second thread must first learn the file's cards and merchants for itself, which only a long file repays. */
const STRIPED_FROM_BYTES = 128 * 2 ** 20;

const port = parentPort!;
const { input, index, plan } = workerData as Task;
let unanswered = 0;
port.on('message', () => unanswered--);

function report(message: Report, transfer: ArrayBuffer[] = []): void {
  port.postMessage(message, transfer);
}

try {
  const table = (await openTables(input))[index];
  const isStriped = table.isSeekable && plan.kind === 'transactions' && input.size >= STRIPED_FROM_BYTES;
  const chunks =
    isStriped && availableParallelism() > 1
      ? readInStripes(input, table, plan, STRIPE_BYTES)
      : readTable(table, plan, new AbortController().signal);
  for await (const chunk of chunks) {
    report({ chunk }, buffersOf(chunk));
    unanswered++;
    while (unanswered >= CHUNKS_AHEAD) await once(port, 'message');
  }
  report({});
} catch (error) {
  report({ error: describeError(error) });
}
