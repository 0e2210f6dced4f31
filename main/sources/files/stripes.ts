/**
 * A large plain text file is read by two threads, in stripes that they take in turn. The second thread only
 * vouches for stripes in which every row is ordinary. At the first that is not, the first thread takes over
 * for good, so rejects, warnings and refusals are exactly those of one reader.
 */
import { on } from 'node:events';
import { Worker } from 'node:worker_threads';
import { workerScript } from '../../worker-script.ts';
import type { TransactionBatch } from '../batch.ts';
import type { Chunk } from '../source.ts';
import { DelimitedRows } from './delimited-rows.ts';
import { withoutByteOrderMark } from './encoding.ts';
import { type Input, rawBlocks, readRange } from './input.ts';
import type { Plan } from './plan.ts';
import { readRows, TableReader } from './table-reader.ts';
import type { Table } from './table.ts';

export interface StripeTask {
  input: Input;
  plan: Plan;
  delimiter: string;
  /** Stripe n is the bytes from `edges[n]` up to `edges[n + 1]`. */
  edges: number[];
}

/** A stripe of ordinary rows. */
export interface Stripe {
  batches: TransactionBatch[];
  lines: number;
  currencies: string[];
}

const LF = 10;
const LONGEST_SEARCH = 2 ** 14;

/** Each edge follows a line feed. Whether that ends a row, and is not inside quotes, shows only on reading. */
async function edgesOf(input: Input, stripeBytes: number): Promise<number[]> {
  const edges = [0];
  for (let at = stripeBytes; at < input.size; at = Math.max(at, edges.at(-1)!) + stripeBytes) {
    const feed = (await readRange(input, at, at + LONGEST_SEARCH)).indexOf(LF);
    if (feed >= 0 && at + feed + 1 < input.size) edges.push(at + feed + 1);
  }
  return [...edges, input.size];
}

/** The odd stripes, for as long as the other thread vouches for them. */
async function* oddStripes(worker: Worker, messages: AsyncIterable<unknown[]>): AsyncGenerator<Stripe> {
  try {
    for await (const [stripe] of messages) {
      worker.postMessage('taken');
      yield stripe as Stripe;
    }
  } catch {
    // The first thread will meet the same trouble, and knows the line.
  }
}

/** Gives what `readTable` would. */
export async function* readInStripes(
  input: Input,
  table: Table,
  plan: Plan,
  stripeBytes: number,
): AsyncGenerator<Chunk> {
  const delimiter = table.delimiter!;
  const edges = await edgesOf(input, stripeBytes);
  const workerData: StripeTask = { input, plan, delimiter, edges };
  const worker = new Worker(workerScript('stripe-worker', import.meta.url), { workerData });
  worker.on('error', () => {});
  const vouched = oddStripes(worker, on(worker, 'message', { close: ['exit'] }));
  const reader = new TableReader(plan, table);
  const rows = new DelimitedRows(input.name, delimiter, plan.width);
  const { signal } = new AbortController();
  try {
    for (let index = 0; index + 1 < edges.length; index++) {
      const progress = { fraction: edges[index] / input.size };
      const isOdd = index % 2 === 1;
      if (isOdd && !rows.isBetweenRowsAfter(plan.afterLine)) await vouched.return(undefined);
      const stripe = isOdd ? (await vouched.next()).value : undefined;
      if (stripe) {
        yield* reader.flush(progress);
        yield* reader.adopt(stripe);
        rows.skipLines(stripe.lines);
        continue;
      }
      let at = edges[index];
      for await (const block of rawBlocks(input, at, edges[index + 1])) {
        rows.feed(at === 0 ? withoutByteOrderMark(block) : block);
        progress.fraction = (at += block.length) / input.size;
        yield* readRows(reader, rows, { table, plan, progress, signal });
      }
    }
    rows.feed();
    yield* readRows(reader, rows, { table, plan, progress: { fraction: 1 }, signal });
    yield* reader.finish();
  } finally {
    await worker.terminate();
  }
}
