import { setTimeout as sleep } from 'node:timers/promises';
import kafkajs, { type Producer } from 'kafkajs';
import type { KafkaSettings } from '../../../shared/connections.ts';
import { kafkaClient } from './client.ts';
import { kafkaFault } from './faults.ts';

const RETRIES = 5;
const CREATION_TRIES = 20;

export interface KeyedMessage {
  /** Messages with one key keep their order. */
  key: string | null;
  value: string;
}

/** KRaft can answer "unknown topic" for a moment after it creates one, which kafkajs takes as final (#1563). */
async function sendOnceCreated(
  producer: Producer,
  topic: string,
  messages: KeyedMessage[],
  signal: AbortSignal,
): Promise<unknown> {
  for (let tries = 1; ; tries++) {
    try {
      return await producer.send({ topic, messages });
    } catch (error) {
      const isUnknown =
        error instanceof Error && 'type' in error && error.type === 'UNKNOWN_TOPIC_OR_PARTITION';
      if (!isUnknown || tries === CREATION_TRIES) throw error;
      await sleep(150, undefined, { signal });
    }
  }
}

/** Sends each batch in turn. The topic is created if the broker allows that. */
export async function writeKafka(
  settings: KafkaSettings,
  batches: AsyncIterable<KeyedMessage[]>,
  stop: AbortSignal,
): Promise<void> {
  const ended = new AbortController();
  const asFault = (error: unknown): never => {
    stop.throwIfAborted();
    throw kafkaFault(settings, error);
  };
  try {
    const client = kafkaClient(settings, AbortSignal.any([stop, ended.signal]), RETRIES);
    const producer = client.producer({ createPartitioner: kafkajs.Partitioners.DefaultPartitioner });
    await producer.connect().catch(asFault);
    for await (const messages of batches)
      await sendOnceCreated(producer, settings.topic, messages, stop).catch(asFault);
  } finally {
    ended.abort();
  }
}
