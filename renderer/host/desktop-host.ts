import type { Wire } from '../../shared/api/wire.ts';
import { ENGINE_PORT, type DesktopBridge } from '../../shared/desktop-bridge.ts';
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

export function desktopHost(desktop: DesktopBridge): Host {
  let onExit: (() => void)[] = [];
  desktop.onEngineExit(() => {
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
    pathsOf: (files) => Promise.resolve(files.map((file) => desktop.pathOf(file))),
    release: () => {},
    async save({ id, name }): ReturnType<Host['save']> {
      const { path, error } = await desktop.save({ id, name });
      if (error) throw new DeskError('storage', error);
      return path !== undefined;
    },
  };
}
