import type { Notice, TopicPosition } from '../shared/api/live.ts';
import type { KafkaSettings } from '../shared/connections.ts';
import { audit, auditEntries } from './audit.ts';
import { sql, type Db } from './database.ts';
import { readMeta, writeMeta } from './meta.ts';
import type { Unlocked, Vault } from './vault.ts';

const GAP = 'stream gap';
const GAPS_SEEN = 'stream gaps seen';

function brokersFingerprint(vault: Vault, { brokers }: KafkaSettings): Buffer {
  return vault.fingerprint('brokers', brokers.toSorted().join());
}

/** The position on this cluster, by whatever address; failing that, on whichever cluster had this address. */
export function savedPosition(
  { db, vault }: Unlocked,
  settings: KafkaSettings,
  cluster: string,
): TopicPosition | undefined {
  const saved = sql<Omit<TopicPosition, 'offsets'> & { offsets: string }>(
    db,
    `SELECT cluster, topic_id AS topicId, offsets FROM kafka_positions
     WHERE topic = :topic AND (cluster = :cluster OR fingerprint = :brokers)
     ORDER BY cluster = :cluster DESC, at DESC`,
  ).get({ topic: settings.topic, cluster, brokers: brokersFingerprint(vault, settings) });
  return saved && { ...saved, offsets: JSON.parse(saved.offsets) as number[] };
}

export function savePosition(
  { db, vault }: Unlocked,
  settings: KafkaSettings,
  { cluster, topicId, offsets }: TopicPosition,
): void {
  sql(db, 'REPLACE INTO kafka_positions VALUES (?, ?, ?, ?, ?, ?)').run(
    settings.topic,
    cluster,
    brokersFingerprint(vault, settings),
    topicId,
    JSON.stringify(offsets),
    Date.now(),
  );
}

/** A gap in the record belongs in the audit log, where it cannot be lost. */
export function recordGap(unlocked: Unlocked, notice: string): void {
  audit(unlocked, GAP, notice);
}

/** Newest first. */
export function unseenGaps(unlocked: Unlocked, limit: number): Notice[] {
  const seen = readMeta<number>(unlocked.db, GAPS_SEEN) ?? 0;
  const newest = sql<number | null>(unlocked.db, 'SELECT max(id) FROM audit WHERE id > ? AND action = ?');
  const before = (newest.pluck().get(seen, GAP) ?? 0) + 1;
  return auditEntries(unlocked, { action: GAP, before, limit })
    .filter(({ id }) => id > seen)
    .map(({ id, at, summary }) => ({ id, at, text: summary }));
}

export function markGapsSeen(db: Db, upTo: number): void {
  writeMeta(db, GAPS_SEEN, upTo);
}

/** The rows that came by import, latest first. All others were streamed. */
export function importedRanges(db: Db): { firstRow: number; endRow: number }[] {
  return sql<{ firstRow: number; endRow: number }>(
    db,
    `SELECT first_row AS firstRow, end_row AS endRow FROM imports
     WHERE state != 'undone' AND end_row > first_row ORDER BY first_row DESC`,
  ).all();
}
