import { readdirSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { checkReplies } from '../support/described-replies.js';
import { type Greenroom, type Reply, startGreenroom, Visitor } from '../support/greenroom.js';
import { declaredRoutes } from './declared-routes.js';
import { ANYONE, type Route, type Who } from './route-table.js';

const described = checkReplies();

const table: Route[] = [];
for (const file of readdirSync(new URL('.', import.meta.url)).filter((name) => name.endsWith('.routes.ts'))) {
  table.push(...(await import(`./${file}`)).routes);
}

function verdict(who: Who, { status, headers }: Reply) {
  const sentToSignIn = who === 'anonymous' && headers.get('Location')?.startsWith('/sign-in');
  if (sentToSignIn || [401, 403, 404].includes(status)) return 'refused';
  return status >= 500 ? `failed with ${status}` : 'let in';
}

describe('who may reach each route', () => {
  let app: Greenroom;
  beforeAll(async () => {
    app = await startGreenroom();
  });
  afterAll(() => app.stop());

  async function attempt({ route, prepare }: Route, who: Who) {
    const [method, pattern] = route.split(' ') as [string, string];
    const client =
      who === 'anonymous'
        ? new Visitor(app.url)
        : await app.as(who === 'other-submitter' ? 'other-submitter@example.org' : who);
    const { params = {}, query = {}, body } = (await prepare?.(app, { who, client })) ?? {};
    const path = pattern.replace(/[:*](\w+)/g, (_, name: string) => encodeURIComponent(params[name] ?? 1));
    // With a good CSRF token, a refusal can only be about who is asking.
    const headers: Record<string, string> =
      client instanceof Visitor ? { 'X-CSRF-Token': await client.csrfToken() } : {};
    const address = `${path}?${new URLSearchParams(query).toString()}`;
    return verdict(who, await client.request(method === 'ALL' ? 'GET' : method, address, body, headers));
  }

  it('has a row for every route, and no row for a route that is gone', () => {
    const listed = new Set(table.map(({ route }) => route));
    const declared = new Set(declaredRoutes());
    expect({
      missingFromTable: [...declared].filter((route) => !listed.has(route)),
      notInServer: [...listed].filter((route) => !declared.has(route)),
    }).toEqual({ missingFromTable: [], notInServer: [] });
  });

  it.each(table.map((row) => [row.route, row] as const))('%s', async (_, row) => {
    // Outsiders go first, so that they meet the record before anyone has removed or changed it.
    const order = [...ANYONE].sort((a, b) => Number(row.allow.includes(a)) - Number(row.allow.includes(b)));
    const found: Record<string, string> = {};
    for (const who of order) found[who] = await attempt(row, who);
    expect(found).toEqual(
      Object.fromEntries(order.map((who) => [who, row.allow.includes(who) ? 'let in' : 'refused'])),
    );
  });
});

describe('the OpenAPI document', () => {
  it('says what every operation answers', async () => {
    expect((await described()).undescribed()).toEqual([]);
  });

  it('has been held against a reply of every shape, but for those that have specs of their own', async () => {
    const elsewhere = /\/api\/(v_pre1|metadata|v1\/ncbi)\//;
    expect((await described()).untried().filter((route) => !elsewhere.test(route))).toEqual([]);
  });
});
