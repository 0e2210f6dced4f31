import { readHolderBeside, readTransaction } from '../layouts/records.ts';
import type { RowValues } from '../layouts/row-values.ts';
import { BatchBuilder } from '../batch.ts';
import type { Chunk } from '../source.ts';

/** Turns rows into chunks. `add` reads the current row, or throws a RowFault and keeps nothing of it. */
export interface Collector {
  add(): void;
  readonly isFull: boolean;
  take(): Chunk | undefined;
}

export class TransactionCollector implements Collector {
  readonly #values: RowValues;
  readonly #builder = new BatchBuilder();
  readonly #cards = new Set<string>();

  constructor(values: RowValues) {
    this.#values = values;
  }

  get isFull(): boolean {
    return this.#builder.isFull;
  }

  add(): void {
    const transaction = readTransaction(this.#values);
    if (!this.#cards.has(transaction.card)) {
      const holder = readHolderBeside(this.#values);
      if (holder) this.#builder.batch.holders.push(holder);
      this.#cards.add(transaction.card);
    }
    this.#builder.add(transaction);
  }

  take(): Chunk | undefined {
    return this.#builder.batch.count > 0 ? { kind: 'transactions', batch: this.#builder.take() } : undefined;
  }
}
