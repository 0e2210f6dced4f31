import type { Broker } from 'kafkajs';
import Decoder from 'kafkajs/src/protocol/decoder.js';
import Encoder from 'kafkajs/src/protocol/encoder.js';
import errors from 'kafkajs/src/protocol/error.js';
import fetchRequest from 'kafkajs/src/protocol/requests/fetch/v11/request.js';
import { DeskError } from '../../../shared/errors.ts';
import type { AbortedTransaction } from './records.ts';

/** Two requests sent over kafkajs's connections, whose answers it would not hand over whole. */

const API = { fetch: 1, metadata: 3 };
const OFFSET_OUT_OF_RANGE = 1;
const READ_COMMITTED = 1;
const UUID_BYTES = 16;

interface BrokerInternals {
  versions: Record<number, { maxVersion: number }>;
  connectionPool: { send(exchange: { request: object; response: object }): Promise<unknown> };
}

const internals = (broker: Broker): BrokerInternals => broker as unknown as BrokerInternals;

function send<Answer>(broker: Broker, request: object, read: (decoder: Decoder) => Answer): Promise<Answer> {
  const response = { decode: (bytes: Buffer) => read(new Decoder(bytes)), parse: (answer: Answer) => answer };
  return internals(broker).connectionPool.send({ request, response }) as Promise<Answer>;
}

function check(errorCode: number): void {
  if (errorCode !== 0) throw errors.createErrorFromCode(errorCode);
}

export interface FetchedPartition {
  partition: number;
  outOfRange: boolean;
  /** The end of what is committed. */
  endOffset: number;
  aborted: AbortedTransaction[];
  bytes: Buffer;
}

function readPartition(decoder: Decoder): FetchedPartition {
  const partition = decoder.readInt32();
  const errorCode = decoder.readInt16();
  if (errorCode !== OFFSET_OUT_OF_RANGE) check(errorCode);
  decoder.forward(8); // high watermark
  const endOffset = Number(decoder.readInt64());
  decoder.forward(8); // log start
  const aborted = decoder.readArray(() => ({
    producer: decoder.readInt64(),
    firstOffset: Number(decoder.readInt64()),
  }));
  decoder.forward(4); // preferred replica
  const bytes = decoder.readBytes() ?? Buffer.alloc(0);
  return { partition, outOfRange: errorCode !== 0, endOffset, aborted, bytes };
}

interface FetchPlan {
  topic: string;
  partitions: { partition: number; fetchOffset: number; maxBytes: number }[];
  maxWaitTime: number;
  maxBytes: number;
}

export function fetchCommitted(
  broker: Broker,
  { topic, partitions, ...limits }: FetchPlan,
): Promise<FetchedPartition[]> {
  if (internals(broker).versions[API.fetch].maxVersion < 11) {
    throw new DeskError('invalid', 'This broker is too old to tail. Fraud Desk needs Kafka 2.3 or later.');
  }
  const topics = [{ topic, partitions }];
  const request = fetchRequest({
    ...limits,
    topics,
    replicaId: -1,
    minBytes: 1,
    isolationLevel: READ_COMMITTED,
  });
  return send(broker, request, (decoder) => {
    decoder.forward(4); // throttle time: a broker that throttles us stops reading for that long anyway
    check(decoder.readInt16());
    decoder.forward(4); // session
    const readTopic = (): FetchedPartition[] => {
      decoder.readString();
      return decoder.readArray(() => readPartition(decoder));
    };
    return decoder.readArray(readTopic).flat();
  });
}

function readTopicId(decoder: Decoder): { id: string | null } {
  const skipString = (): void => decoder.forward(Math.max(decoder.readUVarInt() - 1, 0));
  const skipTags = (): void => {
    for (let tags = decoder.readUVarInt(); tags > 0; tags--) {
      decoder.readUVarInt();
      decoder.forward(decoder.readUVarInt());
    }
  };
  skipTags();
  decoder.forward(4); // throttle time
  for (let brokers = decoder.readUVarInt() - 1; brokers > 0; brokers--) {
    decoder.forward(4); // node
    skipString(); // host
    decoder.forward(4); // port
    skipString(); // rack
    skipTags();
  }
  skipString(); // cluster
  decoder.forward(4); // controller
  decoder.readUVarInt(); // one topic
  check(decoder.readInt16());
  skipString(); // its name
  const id = decoder.readBytes(UUID_BYTES);
  return { id: id?.some(Boolean) ? id.toString('base64url') : null };
}

/** The id that Kafka gives each topic at creation. It is in Metadata version 10; kafkajs stops at 6. */
export async function fetchTopicId(broker: Broker, topic: string): Promise<string | null> {
  if (internals(broker).versions[API.metadata].maxVersion < 10) return null;
  const encode = (): Encoder =>
    new Encoder()
      .writeInt8(0) // no tags in the header
      .writeInt8(2) // an array of one
      .writeBuffer(Buffer.alloc(UUID_BYTES))
      .writeUVarIntString(topic)
      .writeBuffer(Buffer.alloc(5)); // no tags; do not create it; no permissions, twice; no tags
  const request = { apiKey: API.metadata, apiVersion: 10, apiName: 'Metadata', encode };
  return (await send(broker, request, readTopicId)).id;
}
