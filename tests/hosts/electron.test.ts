import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { _electron } from 'playwright-core';
import { expect, onTestFinished, test, vi } from 'vitest';
import { electronBinary } from '../../main/cli/launch-desktop.ts';
import { packagePath } from '../../main/package-root.ts';
import { tempFolder } from '../support/files.ts';

const canRun = Boolean(electronBinary()) && (process.platform !== 'linux' || Boolean(process.env.DISPLAY));

test.skipIf(!canRun && process.env.FRAUD_DESK_ELECTRON !== 'required')(
  "the desktop app opens the demo, exports, and outlives its engine (skipped without Electron's binary and a display)",
  async () => {
    const home = tempFolder();
    const out = join(home, 'flagged.csv');
    const app = await _electron.launch({
      executablePath: electronBinary(),
      args: [packagePath()],
      env: { ...process.env, FRAUD_DESK_HOME: home },
    });
    onTestFinished(() => app.close());
    const page = await app.firstWindow();
    await page.getByRole('button', { name: 'Workspace: Demo' }).waitFor();
    expect(await page.evaluate(() => [typeof require, typeof process, window.open('about:blank')])).toEqual([
      'undefined',
      'undefined',
      null,
    ]);

    const engine = () =>
      app.evaluate(
        (electron) => electron.app.getAppMetrics().find(({ name }) => name === 'Fraud Desk engine')?.pid,
      );
    const first = await engine();
    process.kill(first, 'SIGKILL');
    await vi.waitUntil(async () => ![undefined, first].includes(await engine()), 30_000);

    await app.evaluate(
      ({ dialog }, filePath) => void (dialog.showSaveDialog = async () => ({ canceled: false, filePath })),
      out,
    );
    await page.getByRole('button', { name: /^Export/ }).click();
    await page.getByRole('button', { name: 'Save file' }).click();
    await vi.waitUntil(() => existsSync(out), 30_000);
    expect(readFileSync(out, 'utf8')).toContain('card,detectors,reasons');

    await page.evaluate(() => location.assign('http://127.0.0.1:1/'));
    expect(
      await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].webContents.getURL()),
    ).toMatch(/^app:/);
  },
);
