import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, mkdirSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, connect, createServer } from 'node:net';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export const LOOPBACK = '127.0.0.1';
const START_TIMEOUT_MS = 280_000;
const STOP_TIMEOUT_MS = 30_000;

export interface ServerOptions {
  /** Holds the server's data, settings, log and pid file. Starting again on it keeps the data. */
  folder: string;
  port: number;
  /** Whether the server outlives this process. Otherwise it dies with it, however that ends. */
  keepRunning?: boolean;
}

interface JavaServer extends ServerOptions {
  name: string;
  jars: string[];
  heapMegabytes: number;
  /** JVM options, the main class and its arguments. */
  args: string[];
  env?: Record<string, string>;
  /** Whether the server is ready for clients. By default, whether its port is open. */
  answers?: () => Promise<boolean>;
}

export function isListening(port: number): Promise<boolean> {
  const socket = connect(port, LOOPBACK);
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, LOOPBACK);
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

const marker = (folder: string): string => `-Dservice.folder=${folder}`;

/** The pid of the server started on `folder`. A pid that has passed to another program does not count. */
export function runningPid(folder: string): number | undefined {
  const file = join(folder, 'server.pid');
  if (!existsSync(file)) return undefined;
  const pid = Number(readFileSync(file, 'utf8'));
  const query = `(Get-CimInstance Win32_Process -Filter 'ProcessId=${pid}').CommandLine`;
  const { stdout } =
    process.platform === 'win32'
      ? spawnSync('powershell', ['-NoProfile', '-Command', query])
      : spawnSync('ps', ['-ww', '-o', 'args=', '-p', String(pid)]);
  return String(stdout).includes(marker(folder)) ? pid : undefined;
}

/** An exit handler would miss SIGKILL; a pipe closes whatever ends this process. */
function dieWithThisProcess(server: ChildProcess): void {
  const script = `process.stdin.resume().on('end', () => process.kill(${server.pid}, 'SIGKILL'))`;
  const watcher = spawn(process.execPath, ['-e', script], {
    stdio: ['pipe', 'ignore', 'ignore'],
    detached: true,
  });
  watcher.unref();
  server.once('exit', () => watcher.kill());
}

function launch(server: JavaServer, logFile: string): ChildProcess {
  const { folder } = server;
  const log = openSync(logFile, 'w');
  const args = [marker(folder), `-Xmx${server.heapMegabytes}m`, '-Djava.net.preferIPv4Stack=true'];
  const child = spawn('java', [...args, ...server.args], {
    cwd: folder,
    env: { ...process.env, ...server.env, CLASSPATH: server.jars.join(delimiter) },
    stdio: ['ignore', log, log],
    detached: true,
  });
  closeSync(log);
  child.unref();
  return child;
}

/** Returns when the server answers. */
export async function startServer(server: JavaServer): Promise<void> {
  const { name, folder, port, answers = () => isListening(port) } = server;
  if (await isListening(port))
    throw new Error(`${name} cannot start: another program is using port ${port}.`);
  mkdirSync(folder, { recursive: true });
  const logFile = join(folder, 'server.log');
  const child = launch(server, logFile);
  await once(child, 'spawn');
  writeFileSync(join(folder, 'server.pid'), String(child.pid));
  if (!server.keepRunning) dieWithThisProcess(child);

  const deadline = Date.now() + START_TIMEOUT_MS;
  while (child.exitCode === null && child.signalCode === null && Date.now() < deadline) {
    if (await answers().catch(() => false)) return;
    await sleep(250);
  }
  await stopServer(folder, 'SIGKILL');
  const lastLines = readFileSync(logFile, 'utf8').trimEnd().split('\n').slice(-20).join('\n');
  throw new Error(`${name} did not start. The end of ${logFile}:\n${lastLines}`);
}

/** Returns when the server has gone, with whether one was running. */
export async function stopServer(folder: string, signal: NodeJS.Signals = 'SIGTERM'): Promise<boolean> {
  const pid = runningPid(folder);
  if (pid !== undefined) {
    process.kill(pid, signal);
    const deadline = Date.now() + STOP_TIMEOUT_MS;
    while (runningPid(folder) !== undefined) {
      if (Date.now() > deadline) return stopServer(folder, 'SIGKILL').then(() => true);
      await sleep(200);
    }
  }
  rmSync(join(folder, 'server.pid'), { force: true });
  return pid !== undefined;
}
