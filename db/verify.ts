import Database from 'better-sqlite3';
import type { Verification } from '../shared/audit-log.ts';
import { BLOCK_ROWS, readBlock } from './blocks.ts';
import { integrityFaults, sql, type Db } from './database.ts';
import { relabels } from './labels.ts';

export type FileCheck = Pick<Verification, 'integrity' | 'cache'>;

/** Each cached column, with its name in the table. */
const CACHED = [
  ['card', 'card', Int32Array],
  ['time', 'time', Float64Array],
  ['amount', 'amount', Float64Array],
  ['merchant', 'merchant', Int32Array],
  ['category', 'category', Int32Array],
  ['site', 'site', Int32Array],
  ['lat', 'lat', Int32Array],
  ['lon', 'lon', Int32Array],
  ['channel', 'channel', Uint8Array],
  ['sourceLabel', 'label', Uint8Array],
  ['identity', 'identity', Float64Array],
] as const;

const BLOCK_OF_ROWS = `SELECT ${CACHED.map(([, column]) => column).join()}, id FROM transactions WHERE id >= ? AND id < ?`;

function blockMismatch(db: Db, block: number, relabelled: Set<number>): FileCheck['cache']['mismatch'] {
  const first = block * BLOCK_ROWS;
  const rows = sql<number[]>(db, BLOCK_OF_ROWS)
    .raw()
    .all(first, first + BLOCK_ROWS);
  for (const [index, [name, column, Type]] of CACHED.entries()) {
    const [stored, cached] = [new Type(BLOCK_ROWS), new Type(BLOCK_ROWS)];
    for (const values of rows) stored[values[CACHED.length] - first] = values[index];
    const data = readBlock(db, name, block);
    if (data && data.length !== cached.byteLength) return { row: first, column };
    if (data) new Uint8Array(cached.buffer).set(data);
    for (let at = 0; at < BLOCK_ROWS; at++) {
      // A block may have been cached with a later import's label in it, which is laid over it again on opening.
      if (stored[at] !== cached[at] && !(column === 'label' && relabelled.has(first + at))) {
        return { row: first + at, column };
      }
    }
  }
  return undefined;
}

function checkCache(db: Db, onProgress: (fraction: number) => void): FileCheck['cache'] {
  const blocks = sql<number>(db, "SELECT block FROM blocks WHERE name = 'card' ORDER BY block").pluck().all();
  const relabelled = new Set(Array.from(relabels(db), ({ row }) => row));
  for (const [done, block] of blocks.entries()) {
    onProgress(done / blocks.length);
    const mismatch = blockMismatch(db, block, relabelled);
    if (mismatch) return { rowsChecked: done * BLOCK_ROWS, mismatch };
  }
  return { rowsChecked: blocks.length * BLOCK_ROWS };
}

/** Reads one state of the file through a connection of its own, so it can run on another thread. */
export function checkFile(path: string, onProgress: (fraction: number) => void): FileCheck {
  // Not `openDatabase`, whose look at the header would drop the locks that the other threads hold.
  const db = new Database(path, { readonly: true, fileMustExist: true });
  try {
    return db.transaction((): FileCheck => {
      const integrity = integrityFaults(db);
      return { integrity, cache: integrity.length > 0 ? { rowsChecked: 0 } : checkCache(db, onProgress) };
    })();
  } finally {
    db.close();
  }
}
