import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { app, powerMonitor, type BrowserWindow } from 'electron';
import type { MenuAction } from '../../shared/desktop-bridge.ts';
import { homeFolder } from '../session/preferences.ts';
import { EngineLink } from './engine-link.ts';
import { answerPage } from './ipc.ts';
import { installMenu } from './menu.ts';
import { registerScheme, servePages } from './pages.ts';
import { createWindow } from './window.ts';

let window: BrowserWindow | undefined;
const engine = new EngineLink(() => tellPage('engine-exit'));

function tellPage(channel: string, action?: MenuAction): void {
  if (window && !window.isDestroyed()) window.webContents.send(channel, action);
}

/** From `fraud-desk open -w`, or a double click on Windows and Linux. */
function namedWorkspace(): string | undefined {
  const named =
    app.commandLine.getSwitchValue('workspace') || process.argv.find((word) => /\.fraud$/i.test(word));
  return named && resolve(named);
}

function show(path: string | undefined): void {
  if (path && !engine.startWith(path)) tellPage('menu', { openPath: path });
  if (!window || window.isDestroyed()) return;
  if (window.isMinimized()) window.restore();
  window.focus();
}

function start(): void {
  servePages();
  installMenu((action) => tellPage('menu', action));
  window = createWindow();
  answerPage(window, engine);
  powerMonitor.on('lock-screen', () => tellPage('menu', 'lock'));
}

function run(): void {
  registerScheme();
  // Windows shows notifications only for an app whose id is that of its shortcut.
  if (process.platform === 'win32') app.setAppUserModelId('app.frauddesk.desktop');
  show(namedWorkspace());
  app.on('second-instance', (_event, _argv, _folder, data) => show((data as { path?: string } | null)?.path));
  app.on('open-file', (event, path) => {
    event.preventDefault();
    show(path);
  });
  app.on('window-all-closed', () => app.quit());
  app.on('will-quit', (event) => {
    event.preventDefault();
    void engine.quit().finally(() => app.exit());
  });
  // Not awaited: `ready` does not fire until this module has finished loading.
  void app.whenReady().then(start);
}

const userData = join(homeFolder(), 'Electron');
mkdirSync(userData, { recursive: true, mode: 0o700 });
app.setPath('userData', userData);
if (app.requestSingleInstanceLock({ path: namedWorkspace() })) run();
else app.quit();
