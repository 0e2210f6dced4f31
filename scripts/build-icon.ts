// Draws assets/icon.png, from which electron-builder makes each platform's icons.
import { readFileSync } from 'node:fs';
import { chromium } from 'playwright-core';
import { packagePath } from '../main/package-root.ts';
import { BROWSER_FLAGS, findBrowser } from './browser.ts';

const browser = await chromium.launch({ executablePath: findBrowser(), args: BROWSER_FLAGS });
const page = await browser.newPage({ viewport: { width: 1024, height: 1024 } });
await page.setContent(`<body style="margin: 64px">${readFileSync(packagePath('assets/icon.svg'), 'utf8')}`);
await page.screenshot({ path: packagePath('assets/icon.png'), omitBackground: true });
await browser.close();
