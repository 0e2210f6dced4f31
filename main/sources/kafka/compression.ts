import { gunzipSync, zstdDecompressSync } from 'node:zlib';
import lz4 from 'lz4js';
import snappy from 'snappyjs';

/** Far above any producer's batch, and low enough that a hostile one cannot exhaust memory. */
const MAX_BYTES = 64 << 20;
const XERIAL_MAGIC = Buffer.from('\x82SNAPPY\0', 'latin1');
const XERIAL_HEADER_BYTES = 16;

/** Java producers cut snappy into blocks with lengths ("xerial" framing); librdkafka sends one bare block. */
function unsnappy(data: Buffer): Buffer {
  if (!data.subarray(0, XERIAL_MAGIC.length).equals(XERIAL_MAGIC)) return snappy.uncompress(data, MAX_BYTES);
  const blocks: Buffer[] = [];
  for (let at = XERIAL_HEADER_BYTES, room = MAX_BYTES; at < data.length;) {
    const end = at + 4 + data.readUInt32BE(at);
    const block = snappy.uncompress(data.subarray(at + 4, end), room);
    blocks.push(block);
    room -= block.length;
    at = end;
  }
  return Buffer.concat(blocks);
}

function unlz4(data: Buffer): Buffer {
  const output = Buffer.alloc(Math.min(lz4.decompressBound(data), MAX_BYTES));
  const length = lz4.decompressFrame(data, output);
  if (length > output.length) throw new RangeError(`it unpacks to more than ${output.length} bytes`);
  return output.subarray(0, length);
}

/** In the order of Kafka's codec numbers. */
const CODECS: ((data: Buffer) => Buffer)[] = [
  (data) => data,
  (data) => gunzipSync(data, { maxOutputLength: MAX_BYTES }),
  unsnappy,
  unlz4,
  (data) => zstdDecompressSync(data, { maxOutputLength: MAX_BYTES }),
];

export function decompress(codec: number, data: Buffer): Buffer {
  if (codec >= CODECS.length) throw new RangeError(`its compression, number ${codec}, is unknown`);
  return CODECS[codec](data);
}
