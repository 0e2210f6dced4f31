import { once } from 'node:events';
import { parentPort, workerData } from 'node:worker_threads';
import { Zone } from '../../../shared/time.ts';
import { RowValues } from '../layouts/row-values.ts';
import { buffersOf, type Chunk } from '../source.ts';
import { DelimitedRows } from './delimited-rows.ts';
import { rawBlocks } from './input.ts';
import type { Stripe, StripeTask } from './stripes.ts';
import { TransactionCollector } from './transaction-collector.ts';

const STRIPES_AHEAD = 3;
const CODEBOOK = 1;

const port = parentPort!;
const { input, plan, delimiter, edges } = workerData as StripeTask;
const rows = new DelimitedRows(input.name, delimiter, plan.width);
const values = new RowValues(plan.headers, plan.mapping, plan.conventions, new Zone(plan.timeZone));
const collector = new TransactionCollector(values, CODEBOOK);
values.cells = rows;

/** Throws at a row that is not an ordinary transaction. That ends this thread, and the first takes over. */
function collect(chunks: (Chunk | undefined)[]): void {
  while (rows.next()) {
    if (rows.fault || rows.width !== plan.width) throw new Error('An unusual row');
    collector.add(rows);
    if (collector.isFull) chunks.push(collector.take());
  }
}

let unanswered = 0;
port.on('message', () => unanswered--);
// The last stripe may lack its line end, and is left to the first thread.
for (let index = 1; index + 2 < edges.length; index += 2) {
  const firstLine = rows.nextLine;
  const chunks: (Chunk | undefined)[] = [];
  for await (const block of rawBlocks(input, edges[index], edges[index + 1])) {
    rows.feed(block);
    collect(chunks);
  }
  if (!rows.isBetweenRowsAfter(0)) break;
  const taken = [...chunks, collector.take()].filter((chunk) => chunk?.kind === 'transactions');
  const stripe: Stripe = {
    batches: taken.map(({ batch }) => batch),
    lines: rows.nextLine - firstLine,
    currencies: [...values.currencies],
  };
  port.postMessage(stripe, taken.flatMap(buffersOf));
  unanswered++;
  while (unanswered >= STRIPES_AHEAD) await once(port, 'message');
}
port.unref();
