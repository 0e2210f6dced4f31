import { app, Menu, type MenuItemConstructorOptions as Item } from 'electron';
import type { MenuAction } from '../../shared/desktop-bridge.ts';

const SEPARATOR: Item = { type: 'separator' };

export function installMenu(send: (action: MenuAction) => void): void {
  const isMac = process.platform === 'darwin';
  const item = (label: string, action: MenuAction, accelerator?: string): Item => ({
    label,
    accelerator,
    click: () => send(action),
  });
  const file: Item[] = [
    item('New Workspace…', 'new', 'CmdOrCtrl+N'),
    item('Open Workspace…', 'open', 'CmdOrCtrl+O'),
    item('Open the Demo', 'demo'),
    SEPARATOR,
    item('Import Files…', 'import', 'CmdOrCtrl+I'),
    item('Back Up…', 'backup'),
    item('Restore a Backup…', 'restore'),
    SEPARATOR,
    item('Lock', 'lock', 'CmdOrCtrl+L'),
    { role: isMac ? 'close' : 'quit' },
  ];
  const view: Item[] = [
    { role: 'resetZoom' },
    { role: 'zoomIn' },
    { role: 'zoomOut' },
    SEPARATOR,
    { role: 'togglefullscreen' },
  ];
  if (!app.isPackaged) view.push({ role: 'toggleDevTools' });
  const menus: Item[] = [
    { label: '&File', submenu: file },
    { role: 'editMenu' },
    { label: '&View', submenu: view },
    { role: 'windowMenu' },
  ];
  Menu.setApplicationMenu(
    Menu.buildFromTemplate(
      isMac ? [{ role: 'appMenu' }, ...menus] : [...menus, { label: '&Help', submenu: [{ role: 'about' }] }],
    ),
  );
}
