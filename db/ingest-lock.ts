import { existsSync, rmSync } from 'node:fs';
import { FileLock } from './file-lock.ts';

/** Lets one process at a time add transactions. Its file lies beside the workspace. */
export class IngestLock extends FileLock {
  readonly #workspace: string;

  constructor(workspace: string) {
    super(`${workspace}-lock`);
    this.#workspace = workspace;
  }

  /** Call it after closing the workspace: SQLite removes the log with the last connection. */
  override close(): void {
    super.close();
    if (!existsSync(`${this.#workspace}-wal`)) rmSync(`${this.#workspace}-lock`, { force: true });
  }
}
