import { workerData } from 'node:worker_threads';
import { judgeShare, type Judging } from '../detect/judge-share.ts';
import { runNow } from '../ledger/steps.ts';

const { judging, claimed } = workerData as { judging: Judging; claimed: Int32Array };
runNow(judgeShare(judging, claimed));
