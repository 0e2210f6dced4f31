import { mkdirSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { LOOPBACK, type ServerOptions, startServer } from './java-server.ts';
import { resolveJars } from './maven.ts';

interface SparkOptions extends ServerOptions {
  /** Gives Spark a larger heap, generated code and the optimising compiler, which pay only on long jobs. */
  atFullSpeed?: boolean;
}

/** Spark and Arrow reach into these packages of java.base. */
const JDK_INTERNALS = [
  ...['io', 'lang', 'lang.invoke', 'lang.reflect', 'net', 'nio', 'util'].map((name) => `java.${name}`),
  ...['nio.ch', 'nio.cs', 'security.action', 'util.calendar'].map((name) => `sun.${name}`),
  'java.util.concurrent',
  'java.util.concurrent.atomic',
  'jdk.internal.ref',
];

const LOG4J = `rootLogger = info, out
appender.out.type = Console
appender.out.name = out
appender.out.layout.type = PatternLayout
appender.out.layout.pattern = %level %date %msg%n
`;

export async function startSpark(options: SparkOptions): Promise<void> {
  const { folder, port, atFullSpeed } = options;
  const jars = await resolveJars([
    'org.apache.spark:spark-sql_2.12:3.5.7',
    'org.apache.spark:spark-connect_2.12:3.5.7',
    'com.datastax.spark:spark-cassandra-connector-assembly_2.12:3.5.1',
  ]);
  mkdirSync(join(folder, 'scratch'), { recursive: true });
  writeFileSync(join(folder, 'log4j2.properties'), LOG4J);
  const properties = {
    'spark.master': 'local[*]',
    'spark.app.name': 'fraud-desk',
    'spark.driver.host': LOOPBACK,
    'spark.driver.bindAddress': LOOPBACK,
    'spark.ui.enabled': false,
    // A local Spark offers a core again only when a task ends, so one that waits for a nearer node can wait for ever.
    'spark.locality.wait': 0,
    'spark.sql.shuffle.partitions': availableParallelism(),
    'spark.sql.codegen.wholeStage': Boolean(atFullSpeed),
    'spark.sql.ui.explainMode': 'simple',
    'java.io.tmpdir': join(folder, 'scratch'),
    'log4j.configurationFile': 'log4j2.properties',
  };
  await startServer({
    ...options,
    name: 'Spark',
    jars,
    heapMegabytes: atFullSpeed ? 4096 : 1024,
    env: { SPARK_LOCAL_IP: LOOPBACK },
    args: [
      ...(atFullSpeed
        ? ['-XX:+UseParallelGC']
        : ['-XX:+UseSerialGC', '-XX:TieredStopAtLevel=1', '-XX:ReservedCodeCacheSize=240m']),
      ...JDK_INTERNALS.map((name) => `--add-opens=java.base/${name}=ALL-UNNAMED`),
      ...Object.entries(properties).map(([key, value]) => `-D${key}=${value}`),
      join(import.meta.dirname, 'spark-server.java'),
      LOOPBACK,
      String(port),
    ],
  });
}
