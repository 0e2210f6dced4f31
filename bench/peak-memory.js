// Loaded into a measured process. Plain JavaScript, so that it does not pull in Node's TypeScript loader.
import { isMainThread } from 'node:worker_threads';

if (isMainThread) process.on('exit', () => console.error(`peak ${process.resourceUsage().maxRSS}`));
