import type { Wire } from '../../shared/api/wire.ts';
import { DeskError } from '../../shared/errors.ts';
import type { Host } from './host.ts';

const base = `/${new URLSearchParams(location.search).get('token')}`;

function connect(): Promise<Wire> {
  const socket = new WebSocket(`ws://${location.host}${base}/api`);
  return new Promise((resolve, reject) => {
    socket.addEventListener('error', () =>
      reject(new DeskError('engine-stopped', 'The engine does not answer.')),
    );
    socket.addEventListener('open', () =>
      resolve({
        send: (text) => socket.send(text),
        onMessage: (listener) =>
          socket.addEventListener('message', ({ data }: MessageEvent<string>) => listener(data)),
        onClose: (listener) => socket.addEventListener('close', listener),
      }),
    );
  });
}

async function upload(file: File, signal?: AbortSignal): Promise<string> {
  const url = `${base}/uploads?name=${encodeURIComponent(file.name)}`;
  const response = await fetch(url, { method: 'POST', body: file, signal }).catch(() => {
    signal?.throwIfAborted();
    throw new DeskError(
      'unreadable',
      `${file.name} could not be read. If it is a folder, choose the files in it.`,
    );
  });
  if (!response.ok) throw new DeskError('storage', await response.text());
  return response.text();
}

export const browserHost: Host = {
  connect,
  pathsOf: (files, signal) => Promise.all(files.map((file) => upload(file, signal))),
  release(paths) {
    // If this fails, the engine still removes the copies when the page closes.
    for (const path of paths)
      fetch(`${base}/uploads?path=${encodeURIComponent(path)}`, { method: 'DELETE' }).catch(() => {});
  },
  save({ id, name }) {
    Object.assign(document.createElement('a'), { href: `${base}/downloads/${id}`, download: name }).click();
    return Promise.resolve(true);
  },
};
