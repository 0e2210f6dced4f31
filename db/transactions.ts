import { sql, type Db } from './database.ts';

type Values = Record<number, number>;
type Field = 'card' | 'time' | 'amount' | 'merchant' | 'category' | 'site' | 'lat' | 'lon' | 'channel';
export type RowColumns = Record<Field | 'sourceLabel' | 'identity', Values>;

/** Many rows a statement spare most of the cost of calling into SQLite. */
const ROWS_PER_INSERT = 100;

function placeholders(rows: number, width: number): string {
  return Array.from({ length: rows }, () => `(${'?,'.repeat(width - 1)}?)`).join();
}

const INSERT_ONE = `INSERT INTO transactions VALUES ${placeholders(1, 13)}`;
const INSERT_MANY = `INSERT INTO transactions VALUES ${placeholders(ROWS_PER_INSERT, 13)}`;

/** Stores one row for each of `sourceIds`, starting at `firstRow`. */
export function insertRows(
  db: Db,
  columns: RowColumns,
  firstRow: number,
  sourceIds: (string | null)[],
): void {
  const { card, time, amount, merchant, category, site, lat, lon, channel, sourceLabel, identity } = columns;
  const [one, many] = [sql(db, INSERT_ONE), sql(db, INSERT_MANY)];
  for (let done = 0; done < sourceIds.length;) {
    const size = sourceIds.length - done >= ROWS_PER_INSERT ? ROWS_PER_INSERT : 1;
    const values: unknown[] = [];
    for (const end = done + size; done < end; done++) {
      const row = firstRow + done;
      values.push(row, card[row], time[row], amount[row], merchant[row], category[row], site[row]);
      values.push(lat[row], lon[row], channel[row], sourceLabel[row], identity[row], sourceIds[done]);
    }
    (size === 1 ? one : many).run(...values);
  }
}

export function readRows(db: Db, columns: RowColumns, from: number, to: number): void {
  const rows = sql<number[]>(
    db,
    `SELECT id, card, time, amount, merchant, category, site, lat, lon, channel, label, identity
     FROM transactions WHERE id >= ? AND id < ?`,
  ).raw();
  for (const values of rows.all(from, to)) {
    const row = values[0];
    columns.card[row] = values[1];
    columns.time[row] = values[2];
    columns.amount[row] = values[3];
    columns.merchant[row] = values[4];
    columns.category[row] = values[5];
    columns.site[row] = values[6];
    columns.lat[row] = values[7];
    columns.lon[row] = values[8];
    columns.channel[row] = values[9];
    columns.sourceLabel[row] = values[10];
    columns.identity[row] = values[11];
  }
}

/** One past the last row that is here to stay: those of a running import are not. */
export function settledEnd(db: Db): number {
  return sql<number>(
    db,
    `SELECT coalesce((SELECT min(first_row) FROM imports WHERE state = 'running'),
                     (SELECT max(id) + 1 FROM transactions), 0)`,
  )
    .pluck()
    .get()!;
}

export function sourceIdOf(db: Db, row: number): string | undefined {
  return (
    sql<string | null>(db, 'SELECT source_id FROM transactions WHERE id = ?').pluck().get(row) ?? undefined
  );
}
