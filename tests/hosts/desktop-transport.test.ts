// The desktop host without Electron: the real engine process's code and the real page, joined by MessagePorts.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { assetPage, indexPage } from '../../main/pages/renderer-files.ts';
import { ENGINE_PORT } from '../../shared/desktop-bridge.ts';
import { openPage } from '../support/browser.ts';
import { startEngineProcess } from '../support/engine-process.ts';
import { tempFolder } from '../support/files.ts';

test('calls, errors, events, cancelling and saving cross a MessageChannel', async () => {
  const home = tempFolder();
  const { worker, connect } = startEngineProcess(home);
  const { client } = connect();
  const events = [];
  client.on('session', ({ workspace }) => events.push(workspace.name));
  await client.call('session.get', {});
  expect(events).toEqual(['Demo']);
  await expect(client.call('overview.get', { from: 'soon' })).rejects.toMatchObject({
    name: 'DeskError',
    code: 'invalid',
  });

  const controller = new AbortController();
  const backup = client.call('session.backup', { path: 'copy' }, { signal: controller.signal });
  controller.abort();
  await expect(backup).rejects.toMatchObject({ code: 'cancelled' });

  const { id, cards } = await client.call('overview.export', { detectors: ['multiState'] });
  worker.postMessage({ data: { kind: 'save', id, path: join(home, 'out.csv') } });
  expect(await once(worker, 'message')).toEqual([{ id }]);
  expect(readFileSync(join(home, 'out.csv'), 'utf8').trim().split('\r\n')).toHaveLength(cards + 1);

  const unanswered = client.call('overview.export', {}).catch((error) => error.code);
  await worker.terminate();
  expect(await unanswered).toBe('engine-stopped');
});

test("the page works over a port, follows the menu, and recovers when the engine's process dies", async () => {
  const home = tempFolder();
  let engine = startEngineProcess(home);
  let port;
  const page = await openPage('about:blank');
  await page.route('http://127.0.0.1:1/**', (route) => {
    const { pathname } = new URL(route.request().url());
    return route.fulfill(
      pathname === '/' ? indexPage('/', "'self'") : assetPage(pathname.replace('/assets/', '')),
    );
  });
  await page.exposeFunction('toEngine', (text) => port.postMessage(text));
  await page.exposeFunction('openPort', () => {
    ({ port } = engine.connect());
    port.on('message', (text) =>
      page.evaluate((message) => window.enginePort.postMessage(message), text).catch(() => {}),
    );
  });
  await page.addInitScript((greeting) => {
    window.desktop = {
      async connect() {
        const { port1, port2 } = new MessageChannel();
        window.enginePort = Object.assign(port1, { onmessage: ({ data }) => window.toEngine(data) });
        await window.openPort();
        window.postMessage(greeting, '/', [port2]);
      },
      choosePath: async () => 'Chosen',
      onMenu: (listener) => ((window.menu = listener), () => {}),
      onEngineExit: (listener) => (window.engineExit = listener),
    };
  }, ENGINE_PORT);
  await page.goto('http://127.0.0.1:1/');
  await page.getByRole('button', { name: 'Workspace: Demo' }).waitFor();

  await page.evaluate(() => window.menu('new'));
  await page.getByRole('button', { name: 'Browse…' }).click();
  for (const label of ['Passphrase', 'Once more'])
    await page.getByLabel(label, { exact: true }).fill('words');
  await page.getByRole('button', { name: 'Create workspace' }).click();
  await page.getByRole('button', { name: 'Workspace: Chosen' }).waitFor();

  await engine.worker.terminate();
  engine = startEngineProcess(home);
  await page.evaluate(() => window.engineExit());
  await page.getByText('It is being started again.').waitFor();
  await page.getByLabel('Passphrase', { exact: true }).waitFor();
  expect(await page.getByRole('heading', { level: 1 }).innerText()).toBe('Chosen is locked');
});
