import type { KafkaSettings } from '../../../shared/connections.ts';
import { readKafka } from './read.ts';

/** Does what a tail would do, up to its first fetch, as the right to read is only checked then. */
export async function testKafka(settings: KafkaSettings, signal: AbortSignal): Promise<string> {
  let lag: number[] | undefined;
  for await (const delivery of readKafka(settings, { saved: () => undefined, fromBeginning: true }, signal)) {
    if (lag) break;
    lag = delivery.lag;
  }
  const partitions = lag?.length ?? 0;
  const messages = lag?.reduce((sum, behind) => sum + behind, 0) ?? 0;
  const counted = (count: number, noun: string): string =>
    `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
  return `Connected. "${settings.topic}" has ${counted(partitions, 'partition')} and about ${counted(messages, 'message')}.`;
}
