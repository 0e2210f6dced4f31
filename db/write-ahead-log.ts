import Database from 'better-sqlite3';
import { sql, type Db } from './database.ts';

/** SQLite's default: a commit that leaves the log this long also copies it into the file. */
export const CHECKPOINT_PAGES = 1000;

export function checkpointAfter(db: Db, pages: number): void {
  db.pragma(`wal_autocheckpoint = ${pages}`);
}

/** Pages in the log that are not yet in the file. */
export function pagesToCheckpoint(db: Db): number {
  const { log, checkpointed } = sql<{ log: number; checkpointed: number }>(
    db,
    'PRAGMA wal_checkpoint(NOOP)',
  ).get()!;
  return log - checkpointed;
}

/** False if another connection is in the way. */
export function emptyLog(db: Db): boolean {
  return db.pragma('wal_checkpoint(TRUNCATE)', { simple: true }) === 0;
}

/** On a connection of its own. It holds up no reader or writer. */
export function checkpointFile(path: string): void {
  const db = new Database(path, { fileMustExist: true });
  try {
    db.pragma('wal_checkpoint(PASSIVE)');
  } finally {
    db.close();
  }
}
