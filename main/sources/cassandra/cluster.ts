import { setMaxListeners } from 'node:events';
import { checkServerIdentity, type ConnectionOptions } from 'node:tls';
import type { Client, ClientOptions, HostMap, policies, QueryOptions } from 'cassandra-driver';
import {
  DESCRIBE_NODE,
  LIST_COLUMNS,
  LIST_KEYSPACES,
  NEW_TIME_UUID,
  type Table,
} from '../../../db/cql/statements.ts';
import { type CassandraSettings, parseAddress } from '../../../shared/connections.ts';
import { DeskError } from '../../../shared/errors.ts';
import { cassandraFault } from './faults.ts';
import { describeTables } from './tables.ts';

const HANDSHAKE_MS = 8000;
const REQUEST_MS = 30_000;

type Driver = typeof import('cassandra-driver');

export type Row = Record<string, unknown>;

interface Page {
  rows?: Row[];
  pageState?: string;
}

export interface Statement {
  query: string;
  params: unknown[];
}

interface NodeFacts {
  version: string;
  clusterName: string;
  partitioner: string;
}

/**
 * The driver accepts any certificate unless told otherwise, and dials by IP address, so a certificate for
 * the name that the user typed has to be matched here.
 */
function tlsOptions({ hosts, tls }: CassandraSettings): ConnectionOptions | undefined {
  const typed = hosts.map((address) => parseAddress(address)!.host);
  return (
    tls && {
      ca: tls.ca,
      rejectUnauthorized: true,
      checkServerIdentity: (ip, certificate) =>
        typed.some((name) => !checkServerIdentity(name, certificate))
          ? undefined
          : checkServerIdentity(ip, certificate),
    }
  );
}

/** The driver insists on a data centre. Unless one is given, it is that of the host that answered, which comes first. */
function loadBalancing(
  driver: Driver,
  dataCentre: string | undefined,
): policies.loadBalancing.LoadBalancingPolicy {
  const { DCAwareRoundRobinPolicy, TokenAwarePolicy } = driver.policies.loadBalancing;
  class Discovering extends DCAwareRoundRobinPolicy {
    override init(client: Client, hosts: HostMap, done: (error: Error) => void): void {
      Object.assign(this, { localDc: dataCentre ?? hosts.values()[0].datacenter });
      super.init(client, hosts, done);
    }
  }
  return new TokenAwarePolicy(new Discovering(''));
}

function clientOptions(driver: Driver, settings: CassandraSettings): ClientOptions {
  const { hosts, dataCentre, user, password = '' } = settings;
  return {
    contactPoints: hosts,
    // Further nodes are taken to listen on the port of the first.
    protocolOptions: { port: parseAddress(hosts[0])!.port },
    credentials: user ? { username: user, password } : undefined,
    sslOptions: tlsOptions(settings),
    policies: { loadBalancing: loadBalancing(driver, dataCentre) },
    encoding: { useBigIntAsLong: true, useBigIntAsVarint: true, copyBuffer: false },
    // The driver overlooks a socket that closes during the handshake, and waits out this timeout.
    socketOptions: { readTimeout: HANDSHAKE_MS },
    // It never stops that socket's heartbeat either, which would keep a command from exiting for a minute.
    pooling: { heartBeatInterval: 0 },
    // A read at one replica can miss rows. Every statement here is safe to send twice.
    queryOptions: {
      prepare: true,
      isIdempotent: true,
      readTimeout: REQUEST_MS,
      consistency: driver.types.consistencies.localQuorum,
    },
  };
}

/** A session with one keyspace. Its calls fail with a `DeskError` that names the cause, or when `signal` aborts. */
export class Cluster {
  readonly settings: CassandraSettings;
  readonly #client: Client;
  readonly #signal: AbortSignal;
  #hasConnected = false;

  private constructor(settings: CassandraSettings, client: Client, signal: AbortSignal) {
    this.settings = settings;
    this.#client = client;
    // Every request in flight listens, which is more than Node expects of one signal.
    this.#signal = AbortSignal.any([signal]);
    setMaxListeners(0, this.#signal);
  }

  static async connect(settings: CassandraSettings, signal: AbortSignal): Promise<Cluster> {
    const { default: driver } = await import('cassandra-driver');
    const client = new driver.Client(clientOptions(driver, settings));
    const cluster = new Cluster(settings, client, signal);
    try {
      await cluster.#send(() => client.connect());
      cluster.#hasConnected = true;
    } catch (error) {
      cluster.close();
      throw error;
    }
    return cluster;
  }

  get name(): string {
    return `keyspace ${this.settings.keyspace} at ${this.settings.hosts.join(', ')}`;
  }

  /** The data centre in use, and how many nodes it has. */
  get dataCentre(): { name: string; nodes: number } {
    const hosts = this.#client.hosts.values();
    const name = this.settings.dataCentre ?? hosts[0].datacenter;
    return { name, nodes: hosts.filter((host) => host.datacenter === name).length };
  }

  async describe(): Promise<NodeFacts> {
    const [node] = await this.rows(DESCRIBE_NODE);
    return {
      version: String(node.release_version),
      clusterName: String(node.cluster_name),
      partitioner: String(node.partitioner),
    };
  }

  async newTimeUuid(): Promise<string> {
    return String((await this.rows(NEW_TIME_UUID))[0].id);
  }

  async keyspaces(): Promise<string[]> {
    const names = (await this.rows(LIST_KEYSPACES)).map((row) => String(row.keyspace_name));
    return names.filter((name) => !/^system(_|$)/.test(name)).sort();
  }

  /** The keyspace's tables by name. Refuses a keyspace that is not there. */
  async tables(): Promise<Map<string, Table>> {
    const { keyspace } = this.settings;
    const tables = describeTables(keyspace, await this.rows(LIST_COLUMNS, [keyspace]));
    if (tables.size > 0 || (await this.keyspaces()).includes(keyspace)) return tables;
    throw new DeskError('not-found', await this.missingKeyspace());
  }

  async missingKeyspace(): Promise<string> {
    const others = (await this.keyspaces()).join(', ');
    return `The cluster has no keyspace ${this.settings.keyspace}${others && `, only ${others}`}.`;
  }

  /**
   * Asks for the first page at once, and for each further page while the one before is in use.
   * The driver's own iterator is no use: it stops at an empty page although more follow.
   */
  pages(query: string, params: unknown[] = [], options: QueryOptions = {}): AsyncGenerator<Row[]> {
    const fetchPage = (pageState?: string): Promise<Page> => {
      const page = this.#send(() => this.#client.execute(query, params, { ...options, pageState }));
      // The reader may have gone by the time that this page fails.
      page.catch(() => {});
      return page;
    };
    const first = fetchPage();
    return (async function* (): AsyncGenerator<Row[]> {
      for (let next: Promise<Page> | undefined = first; next;) {
        const { rows = [], pageState }: Page = await next;
        next = pageState ? fetchPage(pageState) : undefined;
        yield rows;
      }
    })();
  }

  async rows(query: string, params?: unknown[]): Promise<Row[]> {
    const pages: Row[][] = [];
    for await (const page of this.pages(query, params)) pages.push(page);
    return pages.flat();
  }

  async changeSchema(statement: string): Promise<void> {
    await this.#send(() => this.#client.execute(statement, [], { prepare: false }));
  }

  /** Statements on one partition, which Cassandra applies as one. */
  async write(statements: Statement[]): Promise<void> {
    await this.#send(() => this.#client.batch(statements, { logged: false }));
  }

  close(): void {
    this.#client.shutdown().catch(() => {});
  }

  /** The protocol cannot take a request back, so cancelling stops waiting and sends no more. */
  #send<Result>(request: () => Promise<Result>): Promise<Result> {
    const signal = this.#signal;
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const abort = (): void => reject(signal.reason);
      signal.addEventListener('abort', abort);
      request()
        .then(resolve, (error) => reject(cassandraFault(error, this.settings, this.#hasConnected)))
        .finally(() => signal.removeEventListener('abort', abort));
    });
  }
}

export async function withCluster<Result>(
  settings: CassandraSettings,
  signal: AbortSignal,
  work: (cluster: Cluster) => Promise<Result>,
): Promise<Result> {
  const cluster = await Cluster.connect(settings, signal);
  try {
    return await work(cluster);
  } finally {
    cluster.close();
  }
}
