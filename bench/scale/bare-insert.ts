import { createReadStream, rmSync } from 'node:fs';
import { createInterface } from 'node:readline';
import Database from 'better-sqlite3';

const ROWS = 100;

/** Milliseconds inside better-sqlite3 to store the file's rows: one transaction, no index, parsing not counted. */
export async function bareInsert(csv: string, path: string): Promise<number> {
  const db = new Database(path);
  db.exec('CREATE TABLE t (id, card, time, amount, merchant, state, postcode, fraud); BEGIN');
  const insertOf = (rows: number): Database.Statement =>
    db.prepare(`INSERT INTO t VALUES ${Array(rows).fill('(?,?,?,?,?,?,?,?)').join()}`);
  const insert = insertOf(ROWS);
  let spent = 0;
  const count = (work: () => unknown): void => {
    const started = performance.now();
    work();
    spent += performance.now() - started;
  };
  let values: unknown[] = [];
  for await (const line of createInterface({ input: createReadStream(csv) })) {
    const [id, card, time, amount, merchant, state, postcode, fraud] = line.split(',');
    if (id === 'transaction_id') continue;
    values.push(
      Number(id),
      card,
      Date.parse(`${time}Z`),
      Math.round(Number(amount) * 100),
      merchant,
      state,
      postcode,
      Number(fraud),
    );
    if (values.length < ROWS * 8) continue;
    count(() => insert.run(...values));
    values = [];
  }
  if (values.length > 0) count(() => insertOf(values.length / 8).run(...values));
  count(() => db.exec('COMMIT').close());
  rmSync(path);
  return spent;
}
