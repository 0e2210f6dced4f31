import type { ReceiptLine } from '../shared/transaction.ts';
import { type Db, sql } from './database.ts';

export function receiptLinesOf(db: Db, row: number): ReceiptLine[] {
  return sql<ReceiptLine>(
    db,
    `SELECT scan_id AS scanId, product_id AS productId, name AS productName, quantity,
       unit_price AS unitPrice, total, register, card_type AS cardType
     FROM receipt_lines JOIN receipt_items ON receipt_items.id = item
     WHERE transaction_id = ? ORDER BY receipt_lines.id`,
  ).all(row);
}
