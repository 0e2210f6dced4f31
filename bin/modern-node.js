// Plain JavaScript, since this must run on a Node that is too old for the rest.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const NEEDED = 24;

/**
 * The running Node if it is new enough, else the one from the optional `node` package.
 * @returns {string}
 */
export function modernNode() {
  if (Number.parseInt(process.versions.node) >= NEEDED) return process.execPath;
  try {
    const folder = dirname(createRequire(import.meta.url).resolve('node/package.json'));
    const binary = join(folder, 'bin', process.platform === 'win32' ? 'node.exe' : 'node');
    if (existsSync(binary)) return binary;
  } catch {
    // Not installed, which the message covers.
  }
  console.error(
    `Fraud Desk needs Node ${NEEDED}, and this is ${process.version}. Install a newer Node, or install ` +
      'Fraud Desk again with optional dependencies and the install script of the "node" package allowed.',
  );
  return process.exit(1);
}
