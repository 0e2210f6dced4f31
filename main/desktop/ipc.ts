import { basename, join } from 'node:path';
import { app, dialog, ipcMain, type BrowserWindow, type IpcMainInvokeEvent } from 'electron';
import { z } from 'zod';
import type { EngineLink } from './engine-link.ts';
import { PAGE_URL } from './pages.ts';

const WORKSPACES = [{ name: 'Fraud Desk workspace', extensions: ['fraud'] }];

function isOurPage({ senderFrame }: Pick<IpcMainInvokeEvent, 'senderFrame'>): boolean {
  return senderFrame?.url.startsWith(PAGE_URL) ?? false;
}

async function chooseNewFile(
  window: BrowserWindow,
  folder: 'documents' | 'downloads',
  name: unknown,
): Promise<string | undefined> {
  const defaultPath = join(app.getPath(folder), basename(z.string().parse(name)));
  const filters = folder === 'documents' ? WORKSPACES : [];
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    defaultPath,
    filters,
    properties: ['createDirectory', 'showOverwriteConfirmation'],
  });
  return canceled ? undefined : filePath;
}

/** The three things that the page can ask of the main process. */
export function answerPage(window: BrowserWindow, engine: EngineLink): void {
  ipcMain.on('connect', (event) => {
    if (isOurPage(event)) event.sender.postMessage('engine-port', null, [engine.connect()]);
  });
  ipcMain.handle('choose-path', async (event, purpose: unknown, name: unknown) => {
    if (!isOurPage(event)) return undefined;
    if (purpose !== 'open-workspace') return chooseNewFile(window, 'documents', name || 'Cases');
    return (await dialog.showOpenDialog(window, { filters: WORKSPACES, properties: ['openFile'] }))
      .filePaths[0];
  });
  ipcMain.handle('save', async (event, id: unknown, name: unknown) => {
    const path = isOurPage(event) ? await chooseNewFile(window, 'downloads', name) : undefined;
    return path ? { path, error: (await engine.save(z.string().parse(id), path)).error } : {};
  });
}
