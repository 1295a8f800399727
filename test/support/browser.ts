import { AxeBuilder } from '@axe-core/playwright';
import { afterEach, expect } from '@jest/globals';
import { type Browser, type BrowserContextOptions, chromium, type Page } from 'playwright-core';
import { describeWith, findProgram, requireProgram } from './programs.js';

/** The headless shell comes first: with no windows or toolbars to set up, it takes a third of the processor time. */
const BROWSERS = ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome'];
const CHROMIUM = BROWSERS.find(findProgram) ?? 'chromium';

const faults: string[] = [];

/** A suite whose tests also fail if a page logs an error, throws, or breaks the content security policy. */
export function describeInBrowser(name: string, suite: () => void) {
  describeWith([CHROMIUM], name, () => {
    afterEach(() => {
      if (faults.length > 0) throw new Error(`The browser reported:\n${faults.splice(0).join('\n')}`);
    });
    suite();
  });
}

export function launchBrowser() {
  return chromium.launch({ executablePath: requireProgram(CHROMIUM) });
}

/** A page with cookies of its own, on which `goto` takes a path. */
export async function openPage(browser: Browser, app: { url: string }, options: BrowserContextOptions = {}) {
  const context = await browser.newContext({ baseURL: app.url, ...options });
  context.setDefaultTimeout(60_000);
  context.on('weberror', (event) => faults.push(String(event.error().stack)));
  context.on('console', (message) => {
    const { url } = message.location();
    // Chromium logs every refusal, even one that the page goes on to explain. A missing asset is a fault.
    const isRefusal = /status of 4\d\d/.test(message.text()) && !url.includes('/assets/');
    if (message.type() === 'error' && !isRefusal) faults.push(`${url}: ${message.text()}`);
  });
  return context.newPage();
}

export async function signIn(
  browser: Browser,
  app: { url: string },
  person: { email: string; password: string },
  options: BrowserContextOptions = {},
) {
  const page = await openPage(browser, app, options);
  await page.goto('/sign-in');
  await page.getByLabel('E-mail address').fill(person.email);
  await page.getByLabel('Password').fill(person.password);
  await page.getByRole('button', { name: 'Sign in' }).click();
  await page.getByRole('button', { name: 'Sign out' }).waitFor();
  return page;
}

/** Where the page, as it now stands, falls short of WCAG 2.2 AA as far as axe can judge. */
export async function accessibilityFaults(page: Page) {
  const { violations } = await new AxeBuilder({ page })
    .options({ preload: false, resultTypes: ['violations'] })
    .setLegacyMode()
    .withTags(['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa'])
    .analyze();
  return violations.flatMap(({ id, nodes }) =>
    nodes.map((node) => `${id}: ${node.html}\n${node.failureSummary}`),
  );
}

export async function expectAccessible(page: Page) {
  expect(await accessibilityFaults(page)).toEqual([]);
}
