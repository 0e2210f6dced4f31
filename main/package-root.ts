import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';

const above = dirname(import.meta.dirname);

/** The folder with package.json, whether this runs from the source or from dist/. */
const root = existsSync(join(above, 'package.json')) ? above : dirname(above);

export function packagePath(...parts: string[]): string {
  return join(root, ...parts);
}
