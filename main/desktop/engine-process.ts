// The utility process. It uses nothing of Electron's but `process.parentPort`.
import type { MessagePortMain } from 'electron';
import type { Wire } from '../../shared/api/wire.ts';
import { describeError } from '../../shared/errors.ts';
import { Engine } from '../api/engine.ts';
import { serve } from '../api/serve.ts';
import { writeOutput } from '../export/output-file.ts';
import { exitOnFault } from '../log.ts';
import type { SessionOptions } from '../session/session.ts';
import type { Saved, ToEngine } from './engine-messages.ts';

const options = JSON.parse(process.env.FRAUD_DESK_SESSION ?? '{}') as SessionOptions;
const engine = new Engine({ ...options, passphrase: process.env.FRAUD_DESK_PASSPHRASE });

function portWire(port: MessagePortMain): Wire {
  return {
    send: (text) => port.postMessage(text),
    onMessage: (listener) => port.on('message', ({ data }) => listener(String(data))).start(),
    onClose: (listener) => port.on('close', listener),
  };
}

async function save(id: string, path: string): Promise<Saved> {
  try {
    await writeOutput(path, engine.collect(id));
    return { id };
  } catch (error) {
    return { id, error: describeError(error).message };
  }
}

exitOnFault();
process.parentPort.on('message', async ({ data, ports }) => {
  const message = data as ToEngine;
  if (message.kind === 'connect') serve(engine, portWire(ports[0]));
  else if (message.kind === 'save') process.parentPort.postMessage(await save(message.id, message.path));
  else await engine.close().finally(() => process.exit(0));
});
