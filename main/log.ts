import { describeError, redact } from '../shared/errors.ts';

/** The only log: faults of our own, on standard error. What a user can mend is shown to the user instead. */
export function logFault(error: unknown): void {
  if (describeError(error).code !== 'internal') return;
  process.stderr.write(
    `${redact(error instanceof Error ? (error.stack ?? error.message) : String(error))}\n`,
  );
}

/** Node's own report of a crash would print the error as it is, card numbers included. */
export function exitOnFault(): void {
  process.on('uncaughtException', (error) => {
    process.stderr.write(`error: ${describeError(error).message}\n`);
    logFault(error);
    process.exit(1);
  });
}
