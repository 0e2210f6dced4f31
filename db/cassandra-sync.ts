import { type Db, sql } from './database.ts';

interface TokenRange {
  from: bigint;
  to: bigint;
}

/** What interrupted syncs have stored of a table. The ranges of one that was undone do not count. */
export function storedRanges(db: Db, fingerprint: Buffer): TokenRange[] {
  return sql<TokenRange>(
    db,
    `SELECT from_token AS "from", to_token AS "to" FROM sync_ranges JOIN imports ON imports.id = import_id
     WHERE fingerprint = ? AND state = 'partial' ORDER BY from_token`,
  )
    .safeIntegers()
    .all(fingerprint);
}

/** For the import that is running. */
export function storeRange(db: Db, fingerprint: Buffer, { from, to }: TokenRange): void {
  sql(db, `INSERT OR REPLACE INTO sync_ranges SELECT ?, id, ?, ? FROM imports WHERE state = 'running'`).run(
    fingerprint,
    from,
    to,
  );
}

export function forgetRanges(db: Db, fingerprint: Buffer): void {
  sql(db, 'DELETE FROM sync_ranges WHERE fingerprint = ?').run(fingerprint);
}
