import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { packagePath } from '../main/package-root.ts';

export interface Measured<Result> {
  ms: number;
  megabytes: number;
  result: Result;
}

const PASSPHRASE = 'a benchmark passphrase';

/** Runs a script that prints JSON in a process of its own, timed from start to exit. */
export async function runScript<Result>(script: string, ...args: string[]): Promise<Measured<Result>> {
  const started = performance.now();
  const child = spawn(
    process.execPath,
    ['--import', new URL('peak-memory.js', import.meta.url).href, script, ...args],
    {
      env: { ...process.env, FRAUD_DESK_PASSPHRASE: PASSPHRASE },
    },
  );
  const [output, errors, [code]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'exit'),
  ]);
  const ms = performance.now() - started;
  if (code !== 0) throw new Error(`${args[0]} failed: ${errors}`);
  return {
    ms,
    megabytes: Number(/peak (\d+)/.exec(errors)![1]) / 1024,
    result: JSON.parse(output) as Result,
  };
}

/** The built command line, as a user runs it. */
export function runCommand<Result>(...args: string[]): Promise<Measured<Result>> {
  return runScript(packagePath('bin/fraud-desk.js'), ...args, '--json');
}

export function memory(megabytes: number): string {
  return `${Math.round(megabytes)} MB`;
}
