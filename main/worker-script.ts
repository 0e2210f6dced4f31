import { extname } from 'node:path';

/** A worker's script beside the module at `base`: TypeScript in the source, JavaScript in the build. */
export function workerScript(name: string, base: string): URL {
  return new URL(`./${name}${extname(base)}`, base);
}
