import { DELIVERY_MESSAGES } from '../stream.ts';
import { committedBatches, type KafkaRecord, type RecordBatch } from './records.ts';
import type { FetchedPartition } from './requests.ts';

const DELIVERY_CHARACTERS = 8 << 20;

/** What has been fetched from one partition and not yet delivered. */
export class Partition {
  readonly number: number;
  /** The first offset not yet delivered. */
  offset: number;
  endOffset: number;
  #batches: Iterator<RecordBatch> | undefined;
  #batch: RecordBatch | undefined;
  #index = 0;

  constructor(number: number, offset: number, endOffset: number) {
    this.number = number;
    this.offset = offset;
    this.endOffset = endOffset;
  }

  get lag(): number {
    return Math.max(this.endOffset - this.offset, 0);
  }

  fill({ bytes, aborted, endOffset }: FetchedPartition): void {
    this.endOffset = endOffset;
    this.#batches = committedBatches(bytes, this.offset, aborted);
  }

  /** The next record. Looking for it moves the offset past markers, aborted records and compacted gaps. */
  peek(): KafkaRecord | undefined {
    while (this.#batches && this.#index >= (this.#batch?.records.length ?? 0)) {
      if (this.#batch) this.offset = Math.max(this.offset, this.#batch.nextOffset);
      const next = this.#batches.next();
      if (next.done) this.#batches = undefined;
      this.#batch = next.done ? undefined : next.value;
      this.#index = 0;
    }
    return this.#batch?.records[this.#index];
  }

  /** Passes the record that `peek` gave. */
  pass(record: KafkaRecord): void {
    this.offset = record.offset + 1;
    this.#index++;
  }
}

/**
 * Hands over records in the order they were produced, across partitions. It stops when a partition
 * that has more on the broker runs dry, as its next record may be the oldest: a producer that does not
 * key by card spreads one card's history over all partitions.
 */
export function mergeByTime(
  partitions: Partition[],
  take: (record: KafkaRecord, partition: number) => void,
): void {
  for (
    let taken = 0, characters = 0;
    taken < DELIVERY_MESSAGES && characters < DELIVERY_CHARACTERS;
    taken++
  ) {
    let oldest: KafkaRecord | undefined;
    let owner = partitions[0];
    for (const partition of partitions) {
      const record = partition.peek();
      if (!record && partition.lag > 0) return;
      if (record && (!oldest || record.timestamp < oldest.timestamp)) {
        oldest = record;
        owner = partition;
      }
    }
    if (!oldest) return;
    owner.pass(oldest);
    characters += oldest.text.length;
    take(oldest, owner.number);
  }
}
