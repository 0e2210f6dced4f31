import type { Connection } from '../shared/connections.ts';
import { type Db, sql } from './database.ts';
import type { Unlocked } from './vault.ts';

export type StoredConnection = Connection & { id: number };

export function storedConnections({ db, vault }: Unlocked): StoredConnection[] {
  return sql<{ id: number; sealed: Buffer }>(db, 'SELECT id, sealed FROM connections ORDER BY id')
    .all()
    .map(({ id, sealed }) => ({ ...vault.unseal<Connection>('connection', sealed), id }));
}

/** Adds the connection, or replaces the one with this id. Returns its id. */
export function storeConnection({ db, vault }: Unlocked, connection: Connection, id?: number): number {
  const replace = sql(db, 'INSERT OR REPLACE INTO connections VALUES (?, ?)');
  return Number(replace.run(id ?? null, vault.seal('connection', connection)).lastInsertRowid);
}

export function deleteConnection(db: Db, id: number): void {
  sql(db, 'DELETE FROM connections WHERE id = ?').run(id);
  sql(db, 'DELETE FROM outbox WHERE connection_id = ?').run(id);
}
