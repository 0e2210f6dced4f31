import type { Table } from '../../../db/cql/statements.ts';
import { DeskError } from '../../../shared/errors.ts';
import type { Field } from '../../../shared/import-fields.ts';
import type { Plan } from '../files/plan.ts';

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

/** The tables to read, in their groups. Refuses if there are none, or one that is asked for is not there. */
export function chooseTables(keyspace: string, present: string[], wanted?: string[]): string[][] {
  const found = present.length > 0 ? `It has ${present.join(', ')}.` : 'It is empty.';
  const missing = wanted?.find((name) => !present.includes(name));
  if (missing !== undefined)
    throw new DeskError('not-found', `${keyspace} has no table ${missing}. ${found}`);
  const groups = inSyncOrder(present, wanted);
  if (groups.length > 0) return groups;
  const message = `${keyspace} has no table of the retail, creditcard or members layouts. ${found} To read another table, name it.`;
  throw new DeskError('not-found', message);
}

export function headersOf(plan: Plan, fields: Field[]): string[] {
  return fields.flatMap((field) => plan.headers[plan.mapping[field] ?? -1] ?? []);
}

/**
 * A partition with nothing but static columns comes as a row whose other columns are null. That is a receipt
 * without lines if the static columns hold a whole transaction, and otherwise no row at all.
 * Returns the column whose null gives such a row away.
 */
export function emptyPartitionMark(table: Table, plan: Plan): string | undefined {
  const needed = headersOf(plan, ['card', 'date', 'time', 'amount']);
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
