import { once } from 'node:events';
import { join } from 'node:path';
import { MessageChannelMain, utilityProcess, type MessagePortMain, type UtilityProcess } from 'electron';
import type { SessionOptions } from '../session/session.ts';
import type { Saved, ToEngine } from './engine-messages.ts';

/** Time to take back a running import. Past it, the next start does that instead. */
const QUIT_MS = 10_000;

/** The main process's hold on the engine's process. One that dies is started again by the next connection. */
export class EngineLink {
  #child: UtilityProcess | undefined;
  #path: string | undefined;
  readonly #onExit: () => void;
  readonly #saving = new Map<string, (saved: Saved) => void>();

  constructor(onExit: () => void) {
    this.#onExit = onExit;
  }

  /** Names the first workspace, unless it is too late for that. */
  startWith(path: string): boolean {
    if (!this.#child) this.#path = path;
    return !this.#child;
  }

  connect(): MessagePortMain {
    const { port1, port2 } = new MessageChannelMain();
    this.#post({ kind: 'connect' }, [port1]);
    return port2;
  }

  save(id: string, path: string): Promise<Saved> {
    this.#post({ kind: 'save', id, path });
    return new Promise((resolve) => this.#saving.set(id, resolve));
  }

  async quit(): Promise<void> {
    const child = this.#child;
    if (!child) return;
    this.#post({ kind: 'quit' });
    await once(child, 'exit', { signal: AbortSignal.timeout(QUIT_MS) }).catch(() => child.kill());
  }

  #post(message: ToEngine, ports: MessagePortMain[] = []): void {
    (this.#child ??= this.#start()).postMessage(message, ports);
  }

  #start(): UtilityProcess {
    const given = JSON.parse(process.env.FRAUD_DESK_SESSION ?? '{}') as SessionOptions;
    const env = { ...process.env, FRAUD_DESK_SESSION: JSON.stringify({ ...given, path: this.#path }) };
    const child = utilityProcess.fork(join(import.meta.dirname, 'engine-process.js'), [], {
      env,
      serviceName: 'Fraud Desk engine',
    });
    // After a crash, the workspace that was open last is the one to go back to.
    this.#path = undefined;
    child.on('message', (saved: Saved) => {
      this.#saving.get(saved.id)?.(saved);
      this.#saving.delete(saved.id);
    });
    // Unheard, this event would throw here; `exit` follows it.
    child.on('error', () => {});
    child.on('exit', () => {
      this.#child = undefined;
      for (const [id, resolve] of this.#saving)
        resolve({ id, error: 'The engine stopped. Export it again.' });
      this.#saving.clear();
      this.#onExit();
    });
    return child;
  }
}
