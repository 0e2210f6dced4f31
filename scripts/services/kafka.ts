import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import { freePort, LOOPBACK, type ServerOptions, startServer } from './java-server.ts';
import { resolveJars } from './maven.ts';

interface KafkaOptions extends ServerOptions {
  /** Further listeners by name, such as `{ SASL_SSL: 9094 }`. */
  listeners?: Record<string, number>;
  /** Broker settings over the defaults. */
  settings?: Record<string, string | number>;
  /** Further arguments for formatting a new data folder, such as `--add-scram`. */
  formatArgs?: string[];
}

export function kafkaJars(): Promise<string[]> {
  return resolveJars(['org.apache.kafka:kafka_2.13:4.1.0', 'org.slf4j:slf4j-simple:1.7.36']);
}

/** One node that is both broker and KRaft controller. */
function brokerSettings(options: KafkaOptions, controllerPort: number): string {
  const listeners = Object.entries({ PLAINTEXT: options.port, ...options.listeners })
    .map(([name, port]) => `${name}://${LOOPBACK}:${port}`)
    .join(',');
  const settings = {
    'process.roles': 'broker,controller',
    'node.id': 1,
    'controller.quorum.voters': `1@${LOOPBACK}:${controllerPort}`,
    'controller.listener.names': 'CONTROLLER',
    listeners: `${listeners},CONTROLLER://${LOOPBACK}:${controllerPort}`,
    'advertised.listeners': listeners,
    'listener.security.protocol.map':
      'CONTROLLER:PLAINTEXT,PLAINTEXT:PLAINTEXT,SSL:SSL,SASL_PLAINTEXT:SASL_PLAINTEXT,SASL_SSL:SASL_SSL',
    'log.dirs': 'data',
    'log.cleaner.dedupe.buffer.size': 4 << 20,
    'num.partitions': 3,
    'offsets.topic.num.partitions': 1,
    'offsets.topic.replication.factor': 1,
    'transaction.state.log.num.partitions': 1,
    'transaction.state.log.replication.factor': 1,
    'transaction.state.log.min.isr': 1,
    'group.initial.rebalance.delay.ms': 0,
    ...options.settings,
  };
  return Object.entries(settings)
    .map(([key, value]) => `${key}=${value}\n`)
    .join('');
}

export async function startKafka(options: KafkaOptions): Promise<void> {
  const { folder, formatArgs = [] } = options;
  const jars = await kafkaJars();
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'server.properties'), brokerSettings(options, await freePort()));
  if (!existsSync(join(folder, 'data', 'meta.properties'))) {
    const clusterId = `--cluster-id=${randomBytes(16).toString('base64url')}`;
    const format = ['kafka.tools.StorageTool', 'format', clusterId, '--config=server.properties'];
    const env = { ...process.env, CLASSPATH: jars.join(delimiter) };
    await promisify(execFile)('java', ['-XX:TieredStopAtLevel=1', ...format, ...formatArgs], {
      cwd: folder,
      env,
    });
  }
  await startServer({
    ...options,
    name: 'Kafka',
    jars,
    heapMegabytes: 512,
    args: ['-XX:+UseSerialGC', '-XX:TieredStopAtLevel=1', 'kafka.Kafka', 'server.properties'],
    // The port opens before the broker will serve a request.
    answers: async () => readFileSync(join(folder, 'server.log'), 'utf8').includes('Kafka Server started'),
  });
}
