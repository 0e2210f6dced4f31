import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { freePort, stopServer } from '../../scripts/services/java-server.ts';
import { hasJavaAndMaven } from '../../scripts/services/maven.ts';

/** For `describe.skipIf`. In CI nothing is skipped, so that a missing Java fails the build. */
export const noServers = !process.env.CI && !hasJavaAndMaven();
if (noServers) process.stderr.write('Tests against real servers skipped: no Java or Maven\n');

/** A folder and a port for one server. `remove` ends the server and deletes its data. */
export async function serverPlace() {
  const folder = mkdtempSync(join(tmpdir(), 'fraud-desk-server-'));
  const remove = async () => {
    await stopServer(folder, 'SIGKILL');
    rmSync(folder, { recursive: true, force: true });
  };
  return { folder, port: await freePort(), remove };
}
