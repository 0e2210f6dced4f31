import { join } from 'node:path';
import { BrowserWindow, nativeTheme, screen, type Rectangle } from 'electron';
import { packagePath } from '../package-root.ts';
import { homeFolder, readPreferences, savePreferences } from '../session/preferences.ts';
import { PAGE_URL } from './pages.ts';

/** A window last seen on a monitor that is gone would open out of sight. */
function isInSight(bounds: Rectangle): boolean {
  const { x, y, width, height } = screen.getDisplayMatching(bounds).workArea;
  return (
    bounds.x < x + width &&
    bounds.x + bounds.width > x &&
    bounds.y < y + height &&
    bounds.y + bounds.height > y
  );
}

export function createWindow(): BrowserWindow {
  const { maximized, ...bounds } = readPreferences(homeFolder()).window ?? { maximized: false };
  const window = new BrowserWindow({
    ...('x' in bounds && isInSight(bounds) ? bounds : { width: 1366, height: 820 }),
    minWidth: 1100,
    minHeight: 640,
    title: 'Fraud Desk',
    icon: packagePath('assets', 'icon.png'),
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#131418' : '#f6f7f9',
    webPreferences: {
      preload: join(import.meta.dirname, 'preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  if (maximized) window.maximize();
  window.on('close', () => {
    savePreferences(homeFolder(), {
      window: { ...window.getNormalBounds(), maximized: window.isMaximized() },
    });
  });
  const { webContents } = window;
  // Moving between screens changes only the fragment, which is no navigation.
  webContents.on('will-navigate', (event) => event.preventDefault());
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'crashed' || reason === 'oom' || reason === 'killed')
      setImmediate(() => webContents.reload());
  });
  void window.loadURL(PAGE_URL);
  return window;
}
