import { insertRelabel } from '../../db/labels.ts';
import { insertReceiptLine } from '../../db/receipt-lines.ts';
import { insertRows } from '../../db/transactions.ts';
import { maskCard } from '../../shared/format.ts';
import { reserveRows } from '../ledger/columns.ts';
import { hashWith } from '../ledger/identity-hash.ts';
import type { TransactionBatch } from '../sources/batch.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { Codebook } from './codebook.ts';
import type { RowFinder } from './row-finder.ts';

export interface Taken {
  /** For each row of the batch, its row in the workspace. */
  rows: Int32Array;
  /** 1 where it added a transaction or a receipt line. */
  isNew: Uint8Array;
  relabelled: number;
}

/** Adds one source's transactions to the contents and the file, leaving out those that are already there. */
export class RowIntake {
  readonly #workspace: Workspace;
  readonly #finder: RowFinder;
  readonly #importId: number | null;
  readonly #firstRow: number;
  readonly #codebooks = new Map<number, Codebook>();
  /** For rows without an id: how often this source has repeated the content of a row. */
  #repeats = new Int32Array(0);

  constructor(workspace: Workspace, finder: RowFinder, importId: number | null) {
    this.#workspace = workspace;
    this.#finder = finder;
    this.#importId = importId;
    this.#firstRow = workspace.contents.end;
  }

  take(batch: TransactionBatch): Taken {
    const { contents, db } = this.#workspace;
    if (!this.#codebooks.has(batch.codebook)) this.#codebooks.set(batch.codebook, new Codebook(contents));
    const codes = this.#codebooks.get(batch.codebook)!;
    codes.learn(batch);
    const firstRow = contents.end;
    reserveRows(contents.columns, firstRow + batch.count);
    this.#finder.reserve(firstRow + batch.count);
    const taken = this.#append(batch, codes);
    if (contents.isStored) insertRows(db, contents.columns, firstRow, sourceIds(batch, codes, taken.isNew));
    for (const { row, line } of batch.lines) {
      if (insertReceiptLine(db, this.#importId, taken.rows[row], line)) taken.isNew[row] = 1;
    }
    return taken;
  }

  #append(batch: TransactionBatch, codes: Codebook): Taken {
    const { contents } = this.#workspace;
    const { columns } = contents;
    const taken = { rows: new Int32Array(batch.count), isNew: new Uint8Array(batch.count), relabelled: 0 };
    for (let at = 0; at < batch.count; at++) {
      const card = codes.cards[batch.card[at]];
      const time = batch.time[at];
      const identity = batch.identity[at] || this.#contentIdentity(batch, codes, at);
      let row = this.#finder.find(card, time, identity);
      if (row >= 0) {
        if (this.#relabel(row, batch.label[at])) taken.relabelled++;
      } else {
        row = contents.end++;
        this.#finder.addMissed();
        taken.isNew[at] = 1;
        columns.card[row] = card;
        columns.time[row] = time;
        columns.identity[row] = identity;
        this.#copy(batch, codes, at, row);
      }
      taken.rows[at] = row;
    }
    return taken;
  }

  /** Zeros are not written, so that a column which the data lacks takes no memory. */
  #copy(batch: TransactionBatch, codes: Codebook, at: number, row: number): void {
    const { columns } = this.#workspace.contents;
    columns.amount[row] = batch.amount[at];
    if (batch.merchant[at] !== 0) columns.merchant[row] = codes.merchants[batch.merchant[at]];
    if (batch.category[at] !== 0) columns.category[row] = codes.categories[batch.category[at]];
    if (batch.channel[at] !== 0) columns.channel[row] = batch.channel[at];
    if (batch.label[at] !== 0) columns.sourceLabel[row] = batch.label[at];
    const site = codes.sites[batch.site[at]];
    if (batch.lat[at] !== 0) {
      columns.lat[row] = batch.lat[at];
      columns.lon[row] = batch.lon[at];
      columns.site[row] = codes.siteAround(site, batch.lat[at], batch.lon[at]);
    } else if (site !== 0) columns.site[row] = site;
  }

  /** The row's content, labels aside, plus the number of times that this source has had it before. */
  #contentIdentity(batch: TransactionBatch, codes: Codebook, at: number): number {
    let content = hashWith(codes.merchants[batch.merchant[at]], batch.amount[at]);
    content = hashWith(hashWith(content, codes.categories[batch.category[at]]), codes.sites[batch.site[at]]);
    content = hashWith(hashWith(content, batch.lat[at]), batch.lon[at]);
    const first = this.#finder.find(codes.cards[batch.card[at]], batch.time[at], content);
    if (first < 0) return content;
    if (first >= this.#repeats.length) {
      const larger = new Int32Array(2 * this.#workspace.contents.end);
      larger.set(this.#repeats);
      this.#repeats = larger;
    }
    const occurrence = this.#repeats[first]++ + (first >= this.#firstRow ? 1 : 0);
    return occurrence === 0 ? content : hashWith(content, occurrence);
  }

  /** A stream that repeats itself changes nothing. */
  #relabel(row: number, label: number): boolean {
    const { contents, db } = this.#workspace;
    if (label === 0 || label === contents.columns.sourceLabel[row] || this.#importId === null) return false;
    contents.columns.sourceLabel[row] = label;
    if (contents.isStored) insertRelabel(db, this.#importId, row, label);
    return true;
  }
}

/** Ids are stored unsealed, and some sources build theirs from the card number. */
function sourceIds(
  { idBytes, idEnd, card, count }: TransactionBatch,
  codes: Codebook,
  isNew: Uint8Array,
): (string | null)[] {
  const bytes = Buffer.from(idBytes.buffer, idBytes.byteOffset, idEnd[count - 1] ?? 0);
  const text = bytes.toString();
  const isAscii = text.length === bytes.length;
  const ids: (string | null)[] = [];
  for (let at = 0, start = 0; at < count; start = idEnd[at++]) {
    if (!isNew[at]) continue;
    const id = isAscii ? text.slice(start, idEnd[at]) : bytes.toString('utf8', start, idEnd[at]);
    const number = id.length > 8 ? codes.cardNumbers[card[at]] : '';
    ids.push(number.length > 8 && id.includes(number) ? id.replaceAll(number, maskCard(number)) : id || null);
  }
  return ids;
}
