import { afterAll, beforeAll, expect, it } from '@jest/globals';
import type { Browser, Page } from 'playwright-core';
import {
  accessibilityFaults,
  describeInBrowser,
  launchBrowser,
  openPage,
  signIn,
} from '../support/browser.js';
import { type CliProcess, spawnCli } from '../support/cli.js';

const PHONE = { width: 360, height: 800 };
/** One test here opens dozens of pages, so it gets longer than others before it counts as hung. */
const HUNG_MS = 600_000;

/** What varies between addresses that show the same kind of page. */
const VARYING: [RegExp, string][] = [
  [/\/\d+(?=\/|$)/g, '/:number'],
  [/\/(species|populations|samples|assemblies|platforms|tissues|issues|files)\/[^/]+/g, '/$1/:name'],
  [/^\/data\/[^/]+\/[^/]+/, '/data/:species/:population'],
  [/\/(genotypes|expression)\/[^/]+\/[^/]+/, '/$1/:dataset/:feature'],
];

function kindOf(address: string) {
  const [path] = address.split('?');
  return VARYING.reduce((kind, [pattern, name]) => kind.replace(pattern, name), path!);
}

/** Parsing a page costs far less than showing it. */
async function linksIn(page: Page, html: string, base: string) {
  const links = await page.evaluate<string[]>(
    `Array.from(new DOMParser().parseFromString(${JSON.stringify(html)}, 'text/html').links, (a) => a.getAttribute('href'))`,
  );
  return links
    .map((link) => new URL(link, base))
    .filter(({ origin }) => origin === new URL(base).origin)
    .map(({ pathname, search }) => pathname + search);
}

async function faultsOn(page: Page) {
  const excess = (await page.evaluate<number>('document.documentElement.scrollWidth')) - PHONE.width;
  return [...(excess > 0 ? [`${excess} pixels too wide`] : []), ...(await accessibilityFaults(page))];
}

describeInBrowser('every page of the demo, on a phone', () => {
  let demo: CliProcess;
  let browser: Browser;
  let url: string;
  let password: string;
  // Each role must be able to follow its links, but a kind of page is judged only once: that is the slow part.
  const judged = new Set<string>();

  beforeAll(async () => {
    demo = spawnCli(['demo'], { env: { PORT: '0' } });
    browser = await launchBrowser();
    url = (await demo.waitFor(/ready at (\S+)\n/))[1]!;
    password = (await demo.waitFor(/every account is (\S+)\n/))[1]!;
  });
  afterAll(() => Promise.all([demo.stop(), browser.close()]));

  async function walk(page: Page) {
    const addresses = new Map([['/', '/']]);
    const faults: string[] = [];
    for (const [kind, address] of addresses) {
      const reply = await page.request.get(address);
      if (!reply.ok()) faults.push(`${address} answers ${reply.status()}`);
      if (!reply.ok() || !reply.headers()['content-type']?.startsWith('text/html')) continue;

      for (const link of await linksIn(page, await reply.text(), reply.url())) {
        if (!addresses.has(kindOf(link))) addresses.set(kindOf(link), link);
      }
      if (judged.has(kind)) continue;
      judged.add(kind);
      await page.goto(address);
      faults.push(...(await faultsOn(page)).map((fault) => `${address}: ${fault}`));
    }
    return { faults, kinds: [...addresses.keys()] };
  }

  it.each([
    ['visitor', 'light', '/api/docs'],
    ['submitter', 'light', '/submissions/:number/issues/:name'],
    ['curator', 'dark', '/catalog/species/:name/populations/:name/samples/:name/edit'],
    ['analyst', 'light', '/data/:species/:population/genotypes/:dataset/:feature'],
    ['admin', 'dark', '/admin/users/:number'],
  ] as const)(
    'is reachable, accessible and fits, for the %s in %s colours',
    async (role, colorScheme, farKind) => {
      const options = { colorScheme, viewport: PHONE };
      const page = await (role === 'visitor'
        ? openPage(browser, { url }, options)
        : signIn(browser, { url }, { email: `${role}@example.org`, password }, options));
      const { faults, kinds } = await walk(page);
      expect(faults).toEqual([]);
      expect(kinds).toContain(farKind);
    },
    HUNG_MS,
  );
});
