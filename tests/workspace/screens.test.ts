import { expect, test } from 'vitest';
import { screenshot, seriousViolations, startApp } from '../support/browser.ts';

async function choose(page, item) {
  await page.getByRole('button', { name: /^Workspace: / }).click();
  await page.getByRole('menuitem', { name: item }).click();
}

test('a workspace is created, locked, refused a wrong passphrase and offered again at the next start', async () => {
  const { page, home, stop } = await startApp();
  await choose(page, 'New workspace…');
  await page.getByLabel('Name').fill('March cases');
  await page.getByLabel('Passphrase', { exact: true }).fill('four plain words here');
  await page.getByLabel('Once more').fill('four plain words hare');
  await page.getByText('The two passphrases differ.').waitFor();
  await screenshot(page, 'new-workspace');
  expect(await seriousViolations(page)).toEqual([]);
  await page.getByLabel('Once more').fill('four plain words here');
  await page.getByRole('button', { name: 'Create workspace' }).click();
  await page.getByRole('button', { name: 'Workspace: March cases' }).waitFor();

  await choose(page, 'Lock now');
  await page.getByLabel('Passphrase', { exact: true }).fill('wrong');
  await page.keyboard.press('Enter');
  expect(await page.getByRole('alert').innerText()).toContain('Wrong passphrase');
  await screenshot(page, 'locked');
  expect(await seriousViolations(page)).toEqual([]);
  await stop();
  await page.getByText('The engine has stopped').first().waitFor();

  const again = (await startApp({ home })).page;
  expect(await again.getByRole('heading').innerText()).toBe('March cases is locked');
  await again.getByLabel('Passphrase', { exact: true }).fill('four plain words here');
  await again.keyboard.press('Enter');
  await again.getByRole('button', { name: 'Workspace: March cases' }).waitFor();
});

test('the app locks itself after a quarter of an hour without input', async () => {
  const { page, engine } = await startApp();
  await page.clock.install();
  await engine.call('session.create', { path: 'Idle', passphrase: 'x' });
  await page.getByRole('button', { name: 'Workspace: Idle' }).waitFor();
  await page.clock.fastForward('14:00');
  await page.mouse.move(300, 300);
  await page.clock.fastForward('14:00');
  expect(engine.session.state.locked).toBeUndefined();
  await page.clock.fastForward('02:00');
  await page.getByRole('heading', { name: 'Idle is locked' }).waitFor();
  await expect(engine.call('overview.get', {})).rejects.toMatchObject({ code: 'passphrase-needed' });
});
