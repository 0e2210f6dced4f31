import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe } from 'vitest';
import { freePort, stopServer } from '../../scripts/services/java-server.ts';
import { hasJavaAndMaven } from '../../scripts/services/maven.ts';

/** A suite that needs real servers. In CI it always runs, so that a missing Java fails the build. */
export function describeWithServers(name: string, suite: () => void) {
  if (process.env.CI || hasJavaAndMaven()) return describe(name, suite);
  console.warn(`${name}: skipped: no Java or Maven`);
  return describe.skip(`${name} (skipped: no Java or Maven)`, suite);
}

/** A folder and a port for one server. `remove` ends the server and deletes its data. */
export async function serverPlace() {
  const folder = mkdtempSync(join(tmpdir(), 'fraud-desk-server-'));
  const remove = async () => {
    await stopServer(folder, 'SIGKILL');
    rmSync(folder, { recursive: true, force: true });
  };
  return { folder, port: await freePort(), remove };
}
