import { once } from 'node:events';
import { createServer, type Server, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { DeskError } from '../../../shared/errors.ts';

/** The lines carry card numbers in the clear, so they never leave this machine. */
export const LISTEN_HOST = '127.0.0.1';

/** A port check connects and hangs up at once, and must not be sent lines that nobody will read. */
const SETTLE_MS = 100;

async function listen(server: Server, port: number): Promise<void> {
  try {
    await once(server.listen(port, LISTEN_HOST), 'listening');
  } catch (error) {
    const isTaken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    const cause = isTaken ? 'Another program is listening on' : 'You may not listen on';
    throw new DeskError('connection', `${cause} port ${port}. Choose another port.`, { cause: error });
  }
}

const sent = (client: Socket, text: string): Promise<unknown> =>
  new Promise((done) => client.write(text, done));

/**
 * Serves lines as `nc -lk` would, to everyone who is connected. It waits while nobody is, and for the
 * slowest reader. `onListening` is called once clients can connect.
 */
export async function writeSocket(
  port: number,
  batches: AsyncIterable<string[]>,
  stop: AbortSignal,
  onListening: () => void,
): Promise<void> {
  const clients = new Set<Socket>();
  const server = createServer({ noDelay: true }, (client) => {
    clients.add(client);
    client
      .on('error', () => clients.delete(client))
      .on('end', () => clients.delete(client))
      .resume();
  });
  const dropAll = (): void => clients.forEach((client) => client.destroy());
  await listen(server, port);
  stop.addEventListener('abort', dropAll);
  try {
    onListening();
    let hasReader = false;
    for await (const lines of batches) {
      hasReader &&= clients.size > 0;
      while (!hasReader) {
        if (clients.size === 0) await once(server, 'connection', { signal: stop });
        await sleep(SETTLE_MS, undefined, { signal: stop });
        hasReader = clients.size > 0;
      }
      const text = `${lines.join('\n')}\n`;
      await Promise.all([...clients].map((client) => sent(client, text)));
      stop.throwIfAborted();
    }
  } finally {
    stop.removeEventListener('abort', dropAll);
    server.close();
    for (const client of clients) client.end().unref();
  }
}
