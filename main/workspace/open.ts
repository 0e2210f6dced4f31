import { randomUUID } from 'node:crypto';
import { existsSync, realpathSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { audit, startAudit } from '../../db/audit.ts';
import {
  atomically,
  checkWritable,
  createDatabase,
  openDatabase,
  prepareForWork,
  type Db,
} from '../../db/database.ts';
import { insertSettings } from '../../db/settings.ts';
import { Vault } from '../../db/vault.ts';
import { DeskError } from '../../shared/errors.ts';
import { checkSettings, DEFAULT_SETTINGS, type Settings } from '../../shared/settings/settings.ts';
import { EXTENSIONS } from '../extensions.ts';
import { UNWATCHED, type Job } from './job.ts';
import { Workspace, type WorkspaceParts } from './workspace.ts';

export interface OpenOptions {
  passphrase?: string;
  /** Settings for this run alone. */
  overrides?: Partial<Settings>;
  job?: Job;
}

async function start(parts: Omit<WorkspaceParts, 'extensions'>, job: Job = UNWATCHED): Promise<Workspace> {
  const workspace = new Workspace({ ...parts, extensions: EXTENSIONS });
  try {
    await workspace.load(job);
    return workspace;
  } catch (error) {
    await workspace.close();
    throw error;
  }
}

export async function openWorkspace(
  path: string,
  { passphrase, overrides = {}, job }: OpenOptions = {},
): Promise<Workspace> {
  const db = openDatabase(resolve(path));
  try {
    const vault = await Vault.unlock(db, passphrase);
    prepareForWork(db);
    // By its real path, so that two names for one file share one lock.
    return await start({ db, vault, path: realpathSync(path), storesRows: true, overrides }, job);
  } catch (error) {
    db.close();
    throw error;
  }
}

function furnish(db: Db, vault: Vault, settings: Partial<Settings>): void {
  atomically(db, () => {
    insertSettings({ db, vault }, { ...DEFAULT_SETTINGS, ...settings }, 'Defaults');
    startAudit({ db, vault });
    audit({ db, vault }, 'workspace', 'Created the workspace');
  });
}

export function refuseExisting(path: string): void {
  if (existsSync(path)) throw new DeskError('invalid', `${path} already exists. Choose another name.`);
  checkWritable(dirname(resolve(path)));
}

/** Writes a file under another name first, so that a crash leaves no half of one at `path`. */
export async function writeWhole(
  path: string,
  write: (draft: string) => Promise<unknown> | void,
): Promise<void> {
  refuseExisting(path);
  const draft = `${path}.${randomUUID().slice(0, 8)}.draft`;
  try {
    writeFileSync(draft, '', { mode: 0o600 });
    await write(draft);
    refuseExisting(path);
    // SQLite would play a deleted workspace's leftover log into the new file.
    for (const suffix of ['-wal', '-shm']) rmSync(path + suffix, { force: true });
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** A passphrase of null makes a demo, which anyone can open. */
export async function createWorkspaceFile(
  path: string,
  passphrase: string | null,
  settings: Partial<Settings> = {},
): Promise<void> {
  if (passphrase === '') throw new DeskError('passphrase-needed', 'A workspace needs a passphrase.');
  const checked = checkSettings(settings);
  await writeWhole(path, async (draft) => {
    const vault = Vault.withNewKey();
    const storeKey = await vault.wrap(passphrase ?? '');
    const db = createDatabase(draft);
    try {
      storeKey(db);
      furnish(db, vault, checked);
    } finally {
      db.close();
    }
  });
}

export function removeWorkspaceFile(path: string): void {
  for (const suffix of ['', '-wal', '-shm', '-lock']) rmSync(path + suffix, { force: true });
}

/** In memory, for commands that store nothing. `storesRows` costs time, and is needed for sources' ids. */
export function scratchWorkspace(
  settings: Partial<Settings> = {},
  storesRows: boolean = false,
): Promise<Workspace> {
  const db = createDatabase(':memory:');
  const vault = Vault.withNewKey();
  furnish(db, vault, settings);
  return start({ db, vault, path: undefined, storesRows, overrides: {} });
}
