import type { ReceiptLine } from '../shared/transaction.ts';
import { sql, type Db } from './database.ts';

/** Says whether the line was new. `importId` is null for a streamed transaction. */
export function insertReceiptLine(db: Db, importId: number | null, row: number, line: ReceiptLine): boolean {
  const { scanId, productId, productName, quantity, unitPrice, total, register, cardType } = line;
  const insert = sql(db, 'INSERT OR IGNORE INTO receipt_lines VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)');
  const values = [
    scanId,
    productId,
    productName,
    quantity,
    unitPrice,
    total,
    register ?? null,
    cardType ?? null,
  ];
  return insert.run(importId, row, ...values).changes > 0;
}

/** The lines that an import brought, and any others of its transactions. */
export function deleteReceiptLines(db: Db, importId: number, firstRow: number, endRow: number): void {
  sql(
    db,
    'DELETE FROM receipt_lines WHERE import_id = ? OR (transaction_id >= ? AND transaction_id < ?)',
  ).run(importId, firstRow, endRow);
}
