import { decompress } from './compression.ts';

/**
 * Reads Kafka's record batches (message format 2). kafkajs's own reader lets aborted records through
 * when transactions overlap, unpacks a whole response at once and checks no checksum.
 */

export interface KafkaRecord {
  offset: number;
  timestamp: number;
  /** Empty for a tombstone. */
  text: string;
  /** Set when the record stands for a whole batch that could not be read. */
  damage?: string;
}

export interface AbortedTransaction {
  producer: bigint;
  firstOffset: number;
}

export interface RecordBatch {
  /** Committed data only, so it may be empty. */
  records: KafkaRecord[];
  /** Past the batch, which may be further than its last record. */
  nextOffset: number;
}

/** Where the fields of a batch's header start. */
const AT = {
  length: 8,
  magic: 16,
  checksum: 17,
  attributes: 21,
  lastDelta: 23,
  firstTime: 27,
  maxTime: 35,
  producer: 43,
  count: 57,
  records: 61,
};
const ATTRIBUTE = { codec: 0x07, logAppendTime: 0x08, transactional: 0x10, control: 0x20 };

const CRC32C = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >>> 1) ^ 0x82f63b78 : crc >>> 1;
  return crc;
});

function checksum(batch: Buffer): number {
  let crc = -1;
  for (let at = AT.attributes; at < batch.length; at++) crc = CRC32C[(crc ^ batch[at]) & 0xff] ^ (crc >>> 8);
  return ~crc;
}

const int64 = (bytes: Buffer, at: number): number => Number(bytes.readBigInt64BE(at));

function readRecords(batch: Buffer): KafkaRecord[] {
  if (batch.readInt32BE(AT.checksum) !== checksum(batch)) throw new RangeError('its checksum is wrong');
  const attributes = batch.readInt16BE(AT.attributes);
  const count = batch.readInt32BE(AT.count);
  if (count === 0) return [];
  const body = decompress(attributes & ATTRIBUTE.codec, batch.subarray(AT.records));
  const baseOffset = int64(batch, 0);
  const brokerTime = (attributes & ATTRIBUTE.logAppendTime) !== 0;
  const baseTime = int64(batch, brokerTime ? AT.maxTime : AT.firstTime);
  let at = 0;

  function varint(): number {
    let zigzag = 0;
    for (let scale = 1, byte = 0x80; byte >= 0x80; scale *= 0x80) {
      if (at >= body.length) throw new RangeError('it is cut short');
      byte = body[at++];
      zigzag += (byte & 0x7f) * scale;
    }
    return zigzag % 2 === 0 ? zigzag / 2 : -(zigzag + 1) / 2;
  }

  const records: KafkaRecord[] = [];
  while (records.length < count) {
    const end = varint() + at;
    at++; // The record's attributes are unused.
    const timeDelta = varint();
    const offset = baseOffset + varint();
    const keyLength = varint();
    at += Math.max(keyLength, 0);
    const valueEnd = Math.max(varint(), 0) + at;
    if (valueEnd > end || end > body.length) throw new RangeError('it is cut short');
    records.push({
      offset,
      timestamp: baseTime + (brokerTime ? 0 : timeDelta),
      text: body.toString('utf8', at, valueEnd),
    });
    at = end;
  }
  return records;
}

function recordsOrDamage(batch: Buffer, lastOffset: number): KafkaRecord[] {
  try {
    if (batch[AT.magic] !== 2) throw new RangeError('it is in the format of Kafka before 0.11');
    return readRecords(batch);
  } catch (error) {
    const reason = error instanceof Error ? error.message : String(error);
    const damage = `The batch of offsets ${int64(batch, 0)} to ${lastOffset} cannot be read: ${reason}.`;
    return [{ offset: lastOffset, timestamp: 0, text: batch.toString('base64'), damage }];
  }
}

/** A response may end in part of a batch, which the next fetch brings whole. */
function* wholeBatches(bytes: Buffer): Generator<Buffer> {
  for (let at = 0; at + AT.magic < bytes.length;) {
    const end = at + AT.length + 4 + bytes.readUInt32BE(at + AT.length);
    if (end > bytes.length) return;
    yield bytes.subarray(at, end);
    at = end;
  }
}

/** The batches of one partition's response from `fromOffset` on, unpacked only as they are asked for. */
export function* committedBatches(
  bytes: Buffer,
  fromOffset: number,
  aborted: AbortedTransaction[],
): Generator<RecordBatch> {
  const toCome = aborted.toSorted((a, b) => b.firstOffset - a.firstOffset);
  const aborting = new Set<bigint>();
  for (const batch of wholeBatches(bytes)) {
    const isCurrentFormat = batch[AT.magic] === 2;
    const lastOffset = int64(batch, 0) + (isCurrentFormat ? batch.readInt32BE(AT.lastDelta) : 0);
    const attributes = isCurrentFormat ? batch.readInt16BE(AT.attributes) : 0;
    const producer = attributes & ATTRIBUTE.transactional ? batch.readBigInt64BE(AT.producer) : -1n;
    while (toCome.length > 0 && toCome[toCome.length - 1].firstOffset <= lastOffset) {
      aborting.add(toCome[toCome.length - 1].producer);
      toCome.pop();
    }
    const isMarker = (attributes & ATTRIBUTE.control) !== 0;
    // A producer has one transaction open at a time, so its next marker ends the aborted one.
    if (isMarker) aborting.delete(producer);
    const records = isMarker || aborting.has(producer) ? [] : recordsOrDamage(batch, lastOffset);
    yield { records: records.filter((record) => record.offset >= fromOffset), nextOffset: lastOffset + 1 };
  }
}
