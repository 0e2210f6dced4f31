import { sum } from './numbers.ts';

/** The three sets of tables that a workspace can be loaded into. */
export const CASSANDRA_LAYOUTS = ['retail', 'creditcard', 'members'] as const;

export type CassandraLayout = (typeof CASSANDRA_LAYOUTS)[number];

/** What a load, a publish or the outbox did to one table. */
export interface TableReport {
  table: string;
  written: number;
  /** Earlier rows that no longer hold. */
  removed: number;
  /** Rows left out because the table's key would have made them overwrite another transaction. */
  collisions: number;
  /** Other rows left out, by cause. */
  skipped: Record<string, number>;
}

export interface WriteReport {
  keyspace: string;
  /** The tables that were not there before. */
  created: string[];
  tables: TableReport[];
  warnings: string[];
}

export interface OutboxStatus {
  waiting: number;
  /** Since the workspace was opened. */
  sent: number;
  warnings: string[];
  /** Why the last attempt failed. Another follows by itself. */
  fault?: string;
}

export function leftOutOf({ skipped, collisions }: TableReport): number {
  return collisions + sum(Object.values(skipped));
}
