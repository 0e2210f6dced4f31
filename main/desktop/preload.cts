// A sandboxed preload must be one CommonJS file, so it shares only types with the rest.
import type { DesktopBridge, ENGINE_PORT, MenuAction } from '../../shared/desktop-bridge.ts';

declare const window: { postMessage(data: typeof ENGINE_PORT, origin: string, ports: unknown[]): void };

const { contextBridge, ipcRenderer, webUtils } = require('electron') as typeof import('electron');

// A MessagePort cannot cross the context bridge.
ipcRenderer.on('engine-port', ({ ports }) => window.postMessage('fraud-desk engine port', '/', ports));

const bridge: DesktopBridge = {
  connect: () => ipcRenderer.send('connect'),
  pathOf: (file) => webUtils.getPathForFile(file as File),
  choosePath: (purpose, suggestedName) => ipcRenderer.invoke('choose-path', purpose, suggestedName),
  save: ({ id, name }) => ipcRenderer.invoke('save', id, name),
  onMenu(listener) {
    const receive = (_event: unknown, action: MenuAction): void => listener(action);
    ipcRenderer.on('menu', receive);
    return () => void ipcRenderer.off('menu', receive);
  },
  onEngineExit: (listener) => void ipcRenderer.on('engine-exit', () => listener()),
};

contextBridge.exposeInMainWorld('desktop', bridge);
