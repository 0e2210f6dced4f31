import type { DelimitedRows } from './delimited-rows.ts';

export const UNSEEN = -1;

const KEY_WORDS = 128;
const MOST_ENTRIES = 2 ** 22;

/** Remembers a number for each distinct content of some columns, straight from a row's bytes. */
export class CellMemo {
  readonly #columns: Int32Array;
  /** The last row's cells: for each, its length and then its bytes four at a time. */
  readonly #key = new Int32Array(KEY_WORDS);
  #keyLength = 0;
  #hash = 0;
  /** Pairs of a hash and a position in the entries, with 0 for a free slot. */
  #slots = new Int32Array(2 * 256);
  /** A value and then its key, end to end. */
  #entries = new Int32Array(4096);
  #used = 1;
  #count = 0;

  constructor(columns: (number | undefined)[]) {
    this.#columns = Int32Array.from(columns.filter((column) => column !== undefined));
  }

  /** The value for the row's cells, or UNSEEN. Without columns it is 0. */
  find(rows: DelimitedRows): number {
    if (this.#columns.length === 0) return 0;
    if (!this.#loadKey(rows)) return UNSEEN;
    const slots = this.#slots;
    const entries = this.#entries;
    const key = this.#key;
    const length = this.#keyLength;
    const hash = this.#hash;
    const mask = slots.length - 2;
    for (let slot = hash & mask; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] !== hash) continue;
      const entry = slots[slot + 1];
      let same = 0;
      while (same < length && entries[entry + 1 + same] === key[same]) same++;
      if (same === length) return entries[entry];
    }
    return UNSEEN;
  }

  /** Gives a value to the cells that `find` has just missed. */
  learn(value: number): number {
    const length = this.#keyLength;
    if (length === 0 || this.#count >= MOST_ENTRIES) return value;
    if (this.#used + length >= this.#entries.length) {
      const larger = new Int32Array(2 * this.#entries.length);
      larger.set(this.#entries);
      this.#entries = larger;
    }
    this.#entries[this.#used] = value;
    this.#entries.set(this.#key.subarray(0, length), this.#used + 1);
    this.#place(this.#hash, this.#used);
    this.#used += 1 + length;
    if (++this.#count * 4 > this.#slots.length) this.#growSlots();
    return value;
  }

  #loadKey({ bytes, view, starts, ends }: DelimitedRows): boolean {
    const columns = this.#columns;
    const key = this.#key;
    let length = (this.#keyLength = 0);
    let hash = 0;
    for (let index = 0; index < columns.length; index++) {
      let at = starts[columns[index]];
      const end = ends[columns[index]];
      if (length + ((end - at) >> 2) + 2 > KEY_WORDS) return false;
      key[length++] = end - at;
      for (; at + 4 <= end; at += 4) {
        const word = (key[length++] = view.getInt32(at, true));
        hash = Math.imul(hash ^ word, 0x9e3779b1);
        hash ^= hash >>> 15;
      }
      let tail = 0;
      while (at < end) tail = (tail << 8) | bytes[at++];
      key[length++] = tail;
      hash = Math.imul(hash ^ tail, 0x85ebca6b);
      hash ^= hash >>> 14;
    }
    this.#keyLength = length;
    this.#hash = hash;
    return true;
  }

  #place(hash: number, entry: number): void {
    const slots = this.#slots;
    const mask = slots.length - 2;
    let slot = hash & mask;
    while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
    slots[slot] = hash;
    slots[slot + 1] = entry;
  }

  #growSlots(): void {
    const old = this.#slots;
    this.#slots = new Int32Array(2 * old.length);
    for (let slot = 0; slot < old.length; slot += 2)
      if (old[slot + 1] !== 0) this.#place(old[slot], old[slot + 1]);
  }
}
