import { connect, isIP, type Socket } from 'node:net';
import { connect as connectTls } from 'node:tls';
import kafkajs, { type ISocketFactory, type Kafka, type SASLOptions } from 'kafkajs';
import RequestQueue from 'kafkajs/src/network/requestQueue/index.js';
import { type KafkaSettings, parseAddress } from '../../../shared/connections.ts';
import { DeskError } from '../../../shared/errors.ts';

const TIMEOUT_MS = 10_000;

// With nothing queued, kafkajs re-arms a timer with a negative delay for ever, which burns CPU and prints
// TimeoutNegativeWarning (kafkajs #1556, #1751). Queuing a request arms it anyway.
const scheduleCheck = RequestQueue.prototype.scheduleCheckPendingRequests;
RequestQueue.prototype.scheduleCheckPendingRequests = function (this: RequestQueue): void {
  if (this.pending.length > 0) scheduleCheck.call(this);
};

function saslOptions({ sasl, user, password }: KafkaSettings): SASLOptions | undefined {
  if (!sasl && !user) return undefined;
  if (!user || !password) throw new DeskError('invalid', 'Signing in to Kafka needs a user and a password.');
  return { mechanism: sasl ?? 'plain', username: user, password };
}

/** kafkajs can only wait for its requests to end. Owning the sockets lets a stop take effect at once. */
function socketsUntil(signal: AbortSignal): ISocketFactory {
  const sockets = new Set<Socket>();
  const closeAll = (): void => sockets.forEach((socket) => socket.destroy(new Error('Stopped')));
  signal.addEventListener('abort', closeAll, { once: true });
  return ({ host, port, ssl, onConnect }) => {
    signal.throwIfAborted();
    const socket = ssl
      ? connectTls({ host, port, servername: isIP(host) ? undefined : host, ...ssl }, onConnect)
      : connect({ host, port }, onConnect);
    sockets.add(socket.once('close', () => sockets.delete(socket)));
    return socket.setNoDelay();
  };
}

/** A client that never logs, as its logs can hold message bytes. `signal` closes all its connections. */
export function kafkaClient(settings: KafkaSettings, signal: AbortSignal, retries: number): Kafka {
  const { brokers, tls } = settings;
  // kafkajs cuts an address at its first colon, so IPv6 hosts reach the sockets under a stand-in name.
  const hosts = new Map(brokers.map((broker, index) => [`[${index}]`, parseAddress(broker)?.host ?? broker]));
  const openSocket = socketsUntil(signal);
  return new kafkajs.Kafka({
    clientId: 'fraud-desk',
    brokers: brokers.map((broker, index) => broker.replace(/^\[.*\]/, `[${index}]`)),
    ssl: tls && { ca: tls.ca, rejectUnauthorized: true },
    sasl: saslOptions(settings),
    socketFactory: (target) => openSocket({ ...target, host: hosts.get(target.host) ?? target.host }),
    connectionTimeout: TIMEOUT_MS,
    requestTimeout: TIMEOUT_MS,
    retry: { retries, initialRetryTime: 100, maxRetryTime: 3000 },
    logLevel: kafkajs.logLevel.NOTHING,
  });
}
