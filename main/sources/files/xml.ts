import { SaxesParser } from 'saxes';
import { LIMITS, lineTooLong, unreadable } from './limits.ts';

/** Tags come without their namespace prefix. */
export interface XmlListener {
  open?(tag: string, attributes: Record<string, string>): void;
  text?(text: string): void;
  close?(tag: string): void;
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/** Tells the listener of each block of a workbook's part, and yields after each. */
export async function* walkXml(
  name: string,
  blocks: AsyncIterable<Buffer>,
  listener: XmlListener,
): AsyncGenerator<void> {
  const damaged = (): never => {
    throw unreadable(name, 'the workbook is damaged. Open it in Excel and save it again, or save it as CSV.');
  };
  const parser = new SaxesParser({ position: false, xmlns: false });
  const decoder = new TextDecoder();
  let depth = 0;
  let bytesSinceTag = 0;
  parser.on('error', damaged);
  parser.on('text', (text) => listener.text?.(text));
  parser.on('cdata', (text) => listener.text?.(text));
  parser.on('opentag', (tag) => {
    if (++depth > LIMITS.nesting) damaged();
    bytesSinceTag = 0;
    listener.open?.(localName(tag.name), tag.attributes);
  });
  parser.on('closetag', (tag) => {
    depth--;
    listener.close?.(localName(tag.name));
  });
  for await (const block of blocks) {
    bytesSinceTag += block.length;
    if (bytesSinceTag > LIMITS.lineBytes) throw lineTooLong(name, parser.line);
    parser.write(decoder.decode(block, { stream: true }));
    yield;
  }
  parser.close();
}
