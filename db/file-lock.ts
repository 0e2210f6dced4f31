import Database from 'better-sqlite3';

/** SQLite's lock on an empty file, which the operating system frees when its holder dies. */
export class FileLock {
  readonly #db: Database.Database;

  constructor(path: string) {
    this.#db = new Database(path, { timeout: 0 });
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

  close(): void {
    this.#db.close();
  }
}
