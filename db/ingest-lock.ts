import { existsSync, rmSync } from 'node:fs';
import Database from 'better-sqlite3';

/**
 * Lets one process at a time add transactions. It is SQLite's lock on an empty file beside the workspace,
 * which the operating system frees when its holder dies.
 */
export class IngestLock {
  readonly #workspace: string;
  readonly #db: Database.Database;

  constructor(workspace: string) {
    this.#workspace = workspace;
    this.#db = new Database(`${workspace}-lock`, { timeout: 0 });
  }

  tryTake(): boolean {
    try {
      this.#db.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
      return true;
    } catch (error) {
      if (error instanceof Database.SqliteError && error.code === 'SQLITE_BUSY') return false;
      throw error;
    }
  }

  release(): void {
    this.#db.exec('ROLLBACK');
  }

  /** Call it after closing the workspace: SQLite removes the log with the last connection. */
  close(): void {
    this.#db.close();
    if (!existsSync(`${this.#workspace}-wal`)) rmSync(`${this.#workspace}-lock`, { force: true });
  }
}
