import { execFile, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';

const BUILD_CLASS_PATH = 'org.apache.maven.plugins:maven-dependency-plugin:3.6.1:build-classpath';
// Windows starts Maven's .cmd launcher only through a shell.
const shell = process.platform === 'win32';

/** Class paths and the servers' data live here, outside the checkout. */
export function cacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const usual = join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache');
  return join(XDG_CACHE_HOME ?? LOCALAPPDATA ?? usual, 'fraud-desk');
}

export function hasJavaAndMaven(): boolean {
  // Maven fails to print its version when it finds no Java.
  return ['java', 'mvn'].every((tool) => spawnSync(tool, ['-version'], { shell }).status === 0);
}

function dependencies(artifacts: string[]): string {
  const elements = artifacts.map((artifact) => {
    const [group, name, version] = artifact.split(':');
    return `<dependency><groupId>${group}</groupId><artifactId>${name}</artifactId><version>${version}</version></dependency>`;
  });
  return `<dependencies>${elements.join('')}</dependencies>`;
}

function cachedJars(file: string): string[] | undefined {
  if (!existsSync(file)) return undefined;
  const jars = readFileSync(file, 'utf8').trim().split(delimiter);
  return jars.every((jar) => existsSync(jar)) ? jars : undefined;
}

/**
 * The jars of `artifacts` (`group:name:version`) and all that they need, fetched on first use.
 * `pinned` fixes the versions of indirect dependencies.
 */
export async function resolveJars(artifacts: string[], pinned: string[] = []): Promise<string[]> {
  const pom = `<project><modelVersion>4.0.0</modelVersion><groupId>local</groupId><artifactId>server</artifactId><version>1</version><dependencyManagement>${dependencies(pinned)}</dependencyManagement>${dependencies(artifacts)}</project>`;
  const folder = join(cacheFolder(), 'class-paths');
  const file = join(folder, createHash('sha256').update(pom).digest('hex').slice(0, 16));
  const known = cachedJars(file);
  if (known) return known;

  console.error(`Fetching ${artifacts[0]} with Maven (first use only)...`);
  mkdirSync(folder, { recursive: true });
  const cwd = mkdtempSync(`${file}-`);
  try {
    writeFileSync(join(cwd, 'pom.xml'), pom);
    const args = ['-B', '-q', BUILD_CLASS_PATH, '-DincludeScope=runtime', '-Dmdep.outputFile=jars'];
    await promisify(execFile)('mvn', args, { cwd, shell }).catch((error: Error & { stdout?: string }) => {
      throw new Error(`Maven could not fetch ${artifacts[0]}:\n${error.stdout || error.message}`);
    });
    renameSync(join(cwd, 'jars'), file);
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
  return readFileSync(file, 'utf8').trim().split(delimiter);
}
