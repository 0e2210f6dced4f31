import type { Table } from '../../../db/cql/statements.ts';

/**
 * The tables that a sync reads, in order. The two transaction tables of `creditcard` hold one history between
 * them and are read as one. Receipts are read by card first, as only that table keeps the order of ties.
 */
const SYNC_ORDER = [
  ['postcodes'],
  ['stores'],
  ['products_by_id'],
  ['customers'],
  ['customer'],
  ['card_member'],
  ['member_score'],
  ['receipts_by_credit_card'],
  ['receipts'],
  ['non_fraud_transaction', 'fraud_transaction'],
  ['card_transactions'],
];

export const TIE_ORDER = 'tie_order';

/** Groups table names as they are read. With `wanted`, just those, which may be any tables. */
export function inSyncOrder(present: string[], wanted?: string[]): string[][] {
  const others = (wanted ?? []).filter((name) => !SYNC_ORDER.flat().includes(name)).map((name) => [name]);
  return [...SYNC_ORDER, ...others]
    .map((group) => group.filter((name) => (wanted ?? present).includes(name)))
    .filter((group) => group.length > 0);
}

/**
 * A partition with nothing but static columns comes as a row whose other columns are null. That is a receipt
 * without lines if the static columns hold all that is `needed`, and otherwise no row at all.
 * Returns the column whose null gives such a row away.
 */
export function emptyPartitionMark(table: Table, needed: string[]): string | undefined {
  const statics = table.columns.filter((column) => column.isStatic).map((column) => column.name);
  const isWhole = needed.every((name) => statics.includes(name) || table.partitionKey.includes(name));
  return statics.length > 0 && !isWhole ? table.clusteringKey[0] : undefined;
}

/** Builds tables from the rows of `system_schema.columns`. */
export function describeTables(keyspace: string, rows: Record<string, unknown>[]): Map<string, Table> {
  const tables = new Map<string, Table>();
  for (const row of rows) {
    const name = String(row.table_name);
    const table = tables.get(name) ?? { keyspace, name, columns: [], partitionKey: [], clusteringKey: [] };
    const column = String(row.column_name);
    table.columns.push({ name: column, type: String(row.type), isStatic: row.kind === 'static' });
    if (row.kind === 'partition_key') table.partitionKey[Number(row.position)] = column;
    if (row.kind === 'clustering') table.clusteringKey[Number(row.position)] = column;
    tables.set(name, table);
  }
  return tables;
}
