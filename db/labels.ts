import { sql, type Db } from './database.ts';

export function insertRelabel(db: Db, importId: number, row: number, label: number): void {
  sql(db, 'INSERT INTO relabels (import_id, transaction_id, label) VALUES (?, ?, ?)').run(
    importId,
    row,
    label,
  );
}

export function relabels(db: Db): IterableIterator<{ row: number; label: number }> {
  return sql<{ row: number; label: number }>(
    db,
    `SELECT transaction_id AS row, label FROM relabels
     WHERE import_id NOT IN (SELECT id FROM imports WHERE state = 'running') ORDER BY id`,
  ).iterate();
}

export interface LabelChange {
  id: number;
  card: number;
  time: number;
  identity: number;
  label: number;
}

export function insertLabelChange(db: Db, { card, time, identity, label }: Omit<LabelChange, 'id'>): void {
  sql(db, 'INSERT INTO label_changes (card, time, identity, label) VALUES (?, ?, ?, ?)').run(
    card,
    time,
    identity,
    label,
  );
}

export function labelChangesAfter(db: Db, id: number): LabelChange[] {
  return sql<LabelChange>(db, 'SELECT * FROM label_changes WHERE id > ? ORDER BY id').all(id);
}
