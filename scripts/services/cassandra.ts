import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { freePort, LOOPBACK, type ServerOptions, startServer } from './java-server.ts';
import { resolveJars } from './maven.ts';

interface CassandraOptions extends ServerOptions {
  /** Entries of cassandra.yaml over the defaults. */
  settings?: Record<string, unknown>;
  /** Gives Cassandra a larger heap and the optimising compiler, which pay only on long work. */
  atFullSpeed?: boolean;
}

/** Cassandra reaches into these parts of the JDK. */
const JDK_INTERNALS = [
  ...['io', 'lang', 'lang.module', 'lang.reflect', 'math', 'net', 'nio', 'util', 'util.concurrent'].map(
    (name) => `java.base/java.${name}`,
  ),
  ...['loader', 'math', 'misc', 'module', 'ref', 'reflect', 'util.jar'].map(
    (name) => `java.base/jdk.internal.${name}`,
  ),
  'java.base/java.util.concurrent.atomic',
  'java.base/sun.nio.ch',
  'java.management.rmi/com.sun.jmx.remote.internal.rmi',
  'java.rmi/sun.rmi.registry',
  'java.rmi/sun.rmi.server',
  'java.sql/java.sql',
  'jdk.management/com.sun.management.internal',
];

const LOGBACK = `<configuration>
  <appender name="out" class="ch.qos.logback.core.ConsoleAppender">
    <encoder><pattern>%level %date %msg%n</pattern></encoder>
  </appender>
  <root level="INFO"><appender-ref ref="out"/></root>
</configuration>`;

/** One small node. JSON is YAML too. */
function nodeSettings({ port, settings }: CassandraOptions, storagePort: number): string {
  const seeds = `${LOOPBACK}:${storagePort}`;
  return JSON.stringify({
    cluster_name: 'Fraud Desk',
    num_tokens: 4,
    partitioner: 'org.apache.cassandra.dht.Murmur3Partitioner',
    endpoint_snitch: 'SimpleSnitch',
    seed_provider: [
      { class_name: 'org.apache.cassandra.locator.SimpleSeedProvider', parameters: [{ seeds }] },
    ],
    listen_address: LOOPBACK,
    rpc_address: LOOPBACK,
    storage_port: storagePort,
    native_transport_port: port,
    commitlog_sync: 'periodic',
    commitlog_sync_period: '10s',
    commitlog_total_space: '256MiB',
    auto_snapshot: false,
    // A laptop that is busy with tests is slower than the defaults allow for.
    write_request_timeout: '20s',
    read_request_timeout: '20s',
    range_request_timeout: '20s',
    ...settings,
  });
}

export async function startCassandra(options: CassandraOptions): Promise<void> {
  const { folder, atFullSpeed } = options;
  const jars = await resolveJars(['org.apache.cassandra:cassandra-all:5.0.9']);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'cassandra.yaml'), nodeSettings(options, await freePort()));
  writeFileSync(join(folder, 'logback.xml'), LOGBACK);
  const properties = {
    'cassandra.config': pathToFileURL(join(folder, 'cassandra.yaml')),
    'cassandra.storagedir': join(folder, 'data'),
    'cassandra-foreground': 'yes',
    'cassandra.skip_wait_for_gossip_to_settle': 0,
    'cassandra.ring_delay_ms': 0,
    'cassandra.superuser_setup_delay_ms': 0,
    'logback.configurationFile': 'logback.xml',
  };
  await startServer({
    ...options,
    name: 'Cassandra',
    jars,
    heapMegabytes: atFullSpeed ? 4096 : 1024,
    args: [
      ...(atFullSpeed ? ['-XX:+UseParallelGC'] : ['-XX:+UseSerialGC', '-XX:TieredStopAtLevel=1']),
      `-javaagent:${jars.find((jar) => /jamm-[\d.]+jar$/.test(jar))}`,
      ...JDK_INTERNALS.map((name) => `--add-opens=${name}=ALL-UNNAMED`),
      ...Object.entries(properties).map(([key, value]) => `-D${key}=${value}`),
      'org.apache.cassandra.service.CassandraDaemon',
    ],
    answers: async () => readFileSync(join(folder, 'server.log'), 'utf8').includes('Startup complete'),
  });
}
