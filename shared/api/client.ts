import { DeskError } from '../errors.ts';
import type { CallInput, CallName, CallResult, Events } from './contract.ts';
import type { Progress, Reply, Request, Wire } from './wire.ts';

export interface CallOptions {
  /** The call still settles by the engine's answer, so a job that had already committed reports success. */
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}

interface Pending extends CallOptions {
  resolve(result: unknown): void;
  reject(error: DeskError): void;
}

function stopped(): DeskError {
  return new DeskError('engine-stopped', 'The engine has stopped. All that was saved is safe.');
}

/** The caller's end of the API. When the wire closes, no call is left hanging. */
export class Client {
  readonly #wire: Wire;
  readonly #pending = new Map<number, Pending>();
  readonly #listeners = new Map<string, Set<(data: never) => void>>();
  #lastId = 0;
  #isClosed = false;

  constructor(wire: Wire) {
    this.#wire = wire;
    wire.onMessage((text) => this.#receive(JSON.parse(text) as Reply));
    wire.onClose(() => {
      this.#isClosed = true;
      for (const { reject } of this.#pending.values()) reject(stopped());
    });
  }

  async call<Name extends CallName>(
    name: Name,
    input: CallInput<Name>,
    options: CallOptions = {},
  ): Promise<CallResult<Name>> {
    if (this.#isClosed) throw stopped();
    if (options.signal?.aborted) throw new DeskError('cancelled', 'Cancelled.');
    const id = ++this.#lastId;
    const cancel = (): void => this.#send({ id, cancel: true });
    options.signal?.addEventListener('abort', cancel);
    try {
      return (await new Promise((resolve, reject) => {
        this.#pending.set(id, { ...options, resolve, reject });
        this.#send({ id, call: name, input });
      })) as CallResult<Name>;
    } finally {
      this.#pending.delete(id);
      options.signal?.removeEventListener('abort', cancel);
    }
  }

  /** Returns the function that stops listening. */
  on<Name extends keyof Events>(name: Name, listener: (data: Events[Name]) => void): () => void {
    const listeners = this.#listeners.get(name) ?? new Set();
    this.#listeners.set(name, listeners.add(listener));
    return () => void listeners.delete(listener);
  }

  #send(message: Request): void {
    this.#wire.send(JSON.stringify(message));
  }

  #receive(reply: Reply): void {
    if ('event' in reply) {
      for (const listener of this.#listeners.get(reply.event) ?? []) listener(reply.data as never);
      return;
    }
    const pending = this.#pending.get(reply.id);
    if ('progress' in reply) pending?.onProgress?.(reply.progress);
    else if ('error' in reply) pending?.reject(new DeskError(reply.error.code, reply.error.message));
    else pending?.resolve(reply.result);
  }
}
