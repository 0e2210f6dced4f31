import { z } from 'zod';
import type { ImportSummary } from '../import-summary.ts';
import { call, day, nothing } from './call.ts';
import { connectionId } from './connections.ts';

export interface SparkReports {
  transactions: number;
  cards: number;
  rejected: number;
  withoutState: number;
  flaggedCards: number;
  transactionsByState: Record<string, number>;
  ownersByState: Record<string, number>;
  cardsByDate: Record<string, number>;
  warnings: string[];
}

export interface SparkCard {
  masked: string;
  states: string[];
  transactions: number;
  amount: number;
  /** From its lookup row; the limit is in whole units. */
  ucl: number | null;
  postcode: string | null;
  score: number | null;
  /** Its id in the workspace, if that has the card. */
  id?: number;
}

const sparkJob = z.object({
  id: connectionId,
  /** Files, folders or patterns, as the cluster sees them. */
  paths: z.array(z.string().trim().min(1)).default([]),
  /** A saved Cassandra connection whose keyspace Spark is to read. */
  cassandra: connectionId.optional(),
  from: day.optional(),
  to: day.optional(),
});

export type SparkJob = z.infer<typeof sparkJob>;

export interface SparkRun extends SparkReports {
  /** Tells this run from the next. */
  run: string;
  job: SparkJob;
  /** The flagged cards with the most states. */
  top: SparkCard[];
}

export const sparkCalls = {
  'spark.run': call(sparkJob).returns<SparkRun>(),
  /** The latest run, which is kept until the workspace closes. */
  'spark.latest': call(nothing).returns<SparkRun | null>(),
  /** Imports the histories of cards, given by their places in the run's `top`. */
  'spark.fetch': call(
    z.object({ run: z.string(), picks: z.array(z.int().min(0)).min(1) }),
  ).returns<ImportSummary>(),
};
