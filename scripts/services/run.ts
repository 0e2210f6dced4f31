import { join } from 'node:path';
import { startCassandra } from './cassandra.ts';
import { LOOPBACK, runningPid, type ServerOptions, stopServer } from './java-server.ts';
import { startKafka } from './kafka.ts';
import { cacheFolder, hasJavaAndMaven } from './maven.ts';
import { startSpark } from './spark.ts';

interface Service {
  port: number;
  start(options: ServerOptions): Promise<unknown>;
}

const SERVICES: Record<string, Service> = {
  cassandra: { port: 9042, start: startCassandra },
  kafka: { port: 9092, start: startKafka },
  spark: { port: 15002, start: startSpark },
};

const folderOf = (name: string): string => join(cacheFolder(), 'services', name);

async function start(name: string): Promise<void> {
  const service = SERVICES[name];
  const folder = folderOf(name);
  if (runningPid(folder) === undefined)
    await service.start({ folder, port: service.port, keepRunning: true });
  console.log(`${name} is running on ${LOOPBACK}:${service.port}; its data and log are in ${folder}`);
}

async function stop(name: string): Promise<void> {
  console.log((await stopServer(folderOf(name))) ? `${name} has stopped` : `${name} was not running`);
}

const [action, ...named] = process.argv.slice(2);
const all = Object.keys(SERVICES);
if ((action !== 'start' && action !== 'stop') || !named.every((name) => all.includes(name))) {
  console.error(`Usage: npm run services -- start|stop ${all.map((name) => `[${name}]`).join(' ')}`);
  process.exit(2);
}
try {
  if (action === 'start' && !hasJavaAndMaven()) {
    throw new Error('The servers need Java 17 and Maven on the PATH. With Docker, use compose.yml instead.');
  }
  for (const name of named.length > 0 ? named : all) await (action === 'start' ? start(name) : stop(name));
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
