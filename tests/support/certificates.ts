import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';

export const STORE_PASSWORD = 'correct-horse';

/** A self-signed certificate for the name `localhost` alone: a PKCS12 key store, and the PEM to trust. */
export async function localhostCertificate(folder) {
  const keystore = join(folder, 'server.p12');
  const pem = join(folder, 'ca.pem');
  const store = ['-keystore', keystore, '-storepass', STORE_PASSWORD, '-alias', 'server'];
  const keytool = (...args) => promisify(execFile)('keytool', [...args, ...store]);
  await keytool('-genkeypair', '-keyalg', 'EC', '-dname', 'CN=server', '-ext', 'san=dns:localhost');
  await keytool('-exportcert', '-rfc', '-file', pem);
  return { keystore, pem, ca: readFileSync(pem, 'utf8') };
}
