import type { Db } from './database.ts';
import { cassandraSchema } from './schema/cassandra.ts';
import { connectionsSchema } from './schema/connections.ts';
import { coreSchema } from './schema/core.ts';
import { importsSchema } from './schema/imports.ts';
import { liveSchema } from './schema/live.ts';
import { modelsSchema } from './schema/models.ts';
import { receiptsSchema } from './schema/receipts.ts';
import { reviewSchema } from './schema/review.ts';
import { rulesSchema } from './schema/rules.ts';

type Migration = (db: Db) => void;

const FORMAT_1 = [
  coreSchema,
  importsSchema,
  receiptsSchema,
  reviewSchema,
  rulesSchema,
  modelsSchema,
  connectionsSchema,
  liveSchema,
  cassandraSchema,
];

/** Entry n takes format n to n + 1. A released entry, and the schema files behind it, never change. */
export const MIGRATIONS: Migration[] = [(db) => db.exec(FORMAT_1.join('\n'))];

export function formatOf(db: Db): number {
  return db.pragma('user_version', { simple: true }) as number;
}

/** All in one transaction, so a crash leaves the old format whole. */
export function migrate(db: Db, migrations: Migration[] = MIGRATIONS): void {
  if (formatOf(db) === migrations.length) return;
  db.transaction(() => {
    for (const migration of migrations.slice(formatOf(db))) migration(db);
    db.pragma(`user_version = ${migrations.length}`);
  }).immediate();
}
