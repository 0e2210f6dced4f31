import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { packagePath } from '../../main/package-root.ts';
import { PASSPHRASE } from './workspace.ts';

/** Starts the built `fraud-desk`. `done` gives `{ code, signal, stdout, stderr }`, and `output` holds the text so far. */
export function startCli(args, { env, input, cwd } = {}) {
  const child = spawn(process.execPath, [packagePath('bin/fraud-desk.js'), ...args], {
    cwd,
    env: { ...process.env, FRAUD_DESK_PASSPHRASE: PASSPHRASE, ...env },
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  child.stdin.on('error', () => {}).end(input);
  const done = once(child, 'close').then(([code, signal]) => ({ code, signal, ...output }));
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await done;
  });
  return { child, output, done };
}

export const cli = (args, options) => startCli(args, options).done;

export async function cliJson(args, options) {
  const { code, stdout, stderr } = await cli([...args, '--json'], options);
  if (code !== 0) throw new Error(`Exit ${code}: ${stderr}`);
  return JSON.parse(stdout);
}
