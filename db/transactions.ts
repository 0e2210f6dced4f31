import { sql, type Db } from './database.ts';

type Values = Record<number, number>;
type Field = 'card' | 'time' | 'amount' | 'merchant' | 'category' | 'site' | 'lat' | 'lon' | 'channel';
type RowColumns = Record<Field | 'sourceLabel' | 'identity', Values>;

/** Many rows a statement spare most of the cost of calling into SQLite. */
const ROWS_PER_INSERT = 100;
/** In the table's order, between the id and the source's id. */
const FIELDS = [
  'card',
  'time',
  'amount',
  'merchant',
  'category',
  'site',
  'lat',
  'lon',
  'channel',
  'sourceLabel',
  'identity',
] as const;

const insertTexts = new Map<string, string>();

function insertOf(db: Db, cells: string, rows: number): ReturnType<typeof sql> {
  const key = rows + cells;
  if (!insertTexts.has(key))
    insertTexts.set(
      key,
      `INSERT INTO transactions VALUES (?,${cells})${`,(NULL,${cells})`.repeat(rows - 1)}`,
    );
  return sql(db, insertTexts.get(key)!);
}

function isUsed(values: Values, from: number, to: number): boolean {
  for (let row = from; row < to; row++) if (values[row] !== 0) return true;
  return false;
}

/**
 * Stores one row for each of `sourceIds`, starting at `firstRow`. Binding is most of the work, so a column of
 * zeros is written as a literal, and ids follow on from the first.
 */
export function insertRows(
  db: Db,
  columns: RowColumns,
  firstRow: number,
  sourceIds: (string | null)[],
): void {
  const used = FIELDS.filter((field) => isUsed(columns[field], firstRow, firstRow + sourceIds.length));
  const cells = `${FIELDS.map((field) => (used.includes(field) ? '?' : '0')).join()},?`;
  const width = used.length + 1;
  for (let done = 0, size; done < sourceIds.length; done += size) {
    size = [ROWS_PER_INSERT, 10, 1].find((rows) => rows <= sourceIds.length - done)!;
    const values: unknown[] = Array(1 + size * width);
    values[0] = firstRow + done;
    for (let column = 0; column < used.length; column++) {
      const source = columns[used[column]];
      for (let at = 0; at < size; at++) values[1 + at * width + column] = source[firstRow + done + at];
    }
    for (let at = 0; at < size; at++) values[(at + 1) * width] = sourceIds[done + at];
    insertOf(db, cells, size).run(...values);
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
