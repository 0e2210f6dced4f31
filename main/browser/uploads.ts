import { randomUUID } from 'node:crypto';
import { createWriteStream, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/**
 * A page cannot tell a file's path, so a dropped file is copied to a private folder. The copies hold card
 * numbers in the clear: they go when the page is done with them, at exit, or at the start after a crash.
 */
export class Uploads {
  readonly #folder: string;
  readonly #folders = new Map<string, string>();

  constructor(home: string) {
    const all = join(home, 'uploads');
    this.#folder = join(all, String(process.pid));
    try {
      for (const pid of readdirSync(all))
        if (!isRunning(Number(pid))) rmSync(join(all, pid), { recursive: true });
    } catch {
      // There have been no uploads.
    }
  }

  async receive(name: string, body: Readable): Promise<string> {
    const folder = join(this.#folder, randomUUID());
    const path = join(folder, name.replace(/[\\/:*?"<>|\p{Cc}]|^\.+$/gu, '_').slice(-120) || 'file');
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    this.#folders.set(path, folder);
    try {
      await pipeline(body, createWriteStream(path, { mode: 0o600 }));
      return path;
    } catch (error) {
      this.remove(path);
      throw error;
    }
  }

  remove(path: string): void {
    const folder = this.#folders.get(path);
    if (folder) rmSync(folder, { recursive: true, force: true });
    this.#folders.delete(path);
  }

  clear(): void {
    rmSync(this.#folder, { recursive: true, force: true });
    this.#folders.clear();
  }
}
