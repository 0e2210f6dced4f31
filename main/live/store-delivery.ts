import { recordGap } from '../../db/live.ts';
import { quarantine } from '../../db/quarantine.ts';
import type { StreamCounts } from '../../shared/api/live.ts';
import type { Holder, Reject, Transaction } from '../../shared/transaction.ts';
import { appendLive } from '../ingest/append-live.ts';
import type { Steps } from '../ledger/steps.ts';
import type { MessageParser } from '../sources/messages/message-parser.ts';
import type { Delivery, StreamMessage } from '../sources/stream.ts';
import { runSliced, type Job } from '../workspace/job.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Stream } from './streams.ts';

const STEP_MESSAGES = 256;

interface Parsed {
  transactions: Transaction[];
  holders: Holder[];
  rejects: (Reject & { partition?: number })[];
}

function* parseAll(parser: MessageParser, messages: StreamMessage[]): Steps<Parsed> {
  const parsed: Parsed = { transactions: [], holders: [], rejects: [] };
  for (const [at, { text, line, partition, id, damage }] of messages.entries()) {
    const message = damage ? { reject: { ...damage, line, raw: text } } : parser.parse(text, line);
    if ('reject' in message) {
      parsed.rejects.push({ ...message.reject, partition });
    } else {
      message.transaction.id ??= id;
      parsed.transactions.push(message.transaction);
      if (message.holder) parsed.holders.push(message.holder);
    }
    if (at % STEP_MESSAGES === 0) yield at / messages.length;
  }
  return parsed;
}

/** Transactions, verdicts, quarantined messages, notices and the position all commit together, or none does. */
export async function storeDelivery(
  workspace: Workspace,
  stream: Stream,
  parser: MessageParser,
  { messages, position, notices = [] }: Delivery,
  job: Job,
): Promise<{ firstRow: number; counts: StreamCounts }> {
  const { transactions, holders, rejects } = await runSliced(
    parseAll(parser, messages),
    job,
    'Reading messages',
  );
  const alsoStore = (): void => {
    for (const [partition, own] of Map.groupBy(rejects, (reject) => reject.partition)) {
      quarantine(
        workspace,
        null,
        partition === undefined ? stream.name : `${stream.name}, partition ${partition}`,
        own,
      );
    }
    for (const notice of notices) recordGap(workspace, notice);
    if (position) stream.savePosition?.(position);
  };
  const { firstRow, endRow, late } = await appendLive(
    workspace,
    { source: stream.name, transactions, holders, alsoStore },
    job,
  );
  const counts = {
    stored: endRow - firstRow,
    duplicates: transactions.length - (endRow - firstRow),
    quarantined: rejects.length,
    flagged: workspace.verdicts.hits.subarray(firstRow, endRow).filter(Boolean).length,
    late: late.size,
  };
  return { firstRow, counts };
}
