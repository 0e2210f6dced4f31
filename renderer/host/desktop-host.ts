import type { Wire } from '../../shared/api/wire.ts';
import { ENGINE_EXIT, ENGINE_PORT, type DesktopBridge } from '../../shared/desktop-bridge.ts';
import { DeskError } from '../../shared/errors.ts';
import type { Host } from './host.ts';

function portWire(port: MessagePort, onClose: Wire['onClose']): Wire {
  return {
    send: (text) => port.postMessage(text),
    onMessage(listener): void {
      port.addEventListener('message', ({ data }: MessageEvent<string>) => listener(data));
      port.start();
    },
    onClose,
  };
}

function pathOf(desktop: DesktopBridge, file: File): string {
  const path = desktop.pathOf(file);
  if (path) return path;
  throw new DeskError(
    'unreadable',
    `${file.name} is not on a disk. Save it from the mail or archive, then import it.`,
  );
}

export function desktopHost(desktop: DesktopBridge): Host {
  let onExit: (() => void)[] = [];
  window.addEventListener('message', ({ source, data }) => {
    if (source !== window || data !== ENGINE_EXIT) return;
    const listeners = onExit;
    onExit = [];
    for (const listener of listeners) listener();
  });
  return {
    desktop,
    connect: () =>
      new Promise((resolve) => {
        const receive = ({ source, data, ports }: MessageEvent): void => {
          if (source !== window || data !== ENGINE_PORT) return;
          window.removeEventListener('message', receive);
          resolve(portWire(ports[0], (listener) => onExit.push(listener)));
        };
        window.addEventListener('message', receive);
        desktop.connect();
      }),
    pathsOf: async (files) => files.map((file) => pathOf(desktop, file)),
    release: () => {},
    async save({ id, name }): ReturnType<Host['save']> {
      const { path, error } = await desktop.save({ id, name });
      if (error) throw new DeskError('storage', error);
      return path !== undefined;
    },
  };
}
