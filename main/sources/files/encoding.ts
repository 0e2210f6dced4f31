import { isUtf8 } from 'node:buffer';
import { contentBlocks, type Input, type Progress } from './input.ts';

export type Encoding = 'UTF-8' | 'UTF-16LE' | 'UTF-16BE' | 'Windows-1252';

const windows1252 = new TextDecoder('windows-1252');

/** Text that is not UTF-8 is Windows-1252. Deciding for each value catches an accent late in a long file. */
export function decodeText(bytes: Buffer, start: number, end: number): string {
  const text = bytes.toString('utf8', start, end);
  if (!text.includes('\uFFFD')) return text;
  const value = bytes.subarray(start, end);
  return isUtf8(value) ? text : windows1252.decode(value);
}

/** Without a byte-order mark, UTF-16 shows by the zero bytes of its ASCII characters. */
export function detectEncoding(head: Buffer): Encoding {
  const mark = head.toString('hex', 0, 2);
  const length = Math.min(head.length, 400);
  const zeros = [0, 0];
  for (let at = 0; at < length; at++) if (head[at] === 0) zeros[at % 2]++;
  if (mark === 'fffe' || (zeros[1] > length / 3 && zeros[0] < length / 20)) return 'UTF-16LE';
  if (mark === 'feff' || (zeros[0] > length / 3 && zeros[1] < length / 20)) return 'UTF-16BE';
  return isUtf8(head.subarray(0, head.lastIndexOf(10) + 1)) ? 'UTF-8' : 'Windows-1252';
}

/** The input's text as bytes for `decodeText`, without a byte-order mark. */
export async function* textBlocks(
  input: Input,
  encoding: Encoding,
  progress?: Progress,
): AsyncGenerator<Buffer> {
  const decoder = encoding.startsWith('UTF-16') ? new TextDecoder(encoding) : undefined;
  let isFirst = true;
  for await (const raw of contentBlocks(input, progress)) {
    let block = decoder ? Buffer.from(decoder.decode(raw, { stream: true })) : raw;
    while (isFirst && block.toString('hex', 0, 3) === 'efbbbf') block = block.subarray(3);
    isFirst = false;
    yield block;
  }
}

/** Western text has single accents among plain letters. Runs of them are another code page, or UTF-8 mixed in. */
export function looksGarbled(head: Buffer): boolean {
  const text = head.toString('latin1', 0, head.lastIndexOf(10) + 1);
  return /[\x80-\xff]{4}|[\xc2\xc3][\x80-\xbf]|(?:[\x81-\x83][@-~]){2}/.test(text);
}
