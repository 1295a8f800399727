import { describe, expect, it } from '@jest/globals';
import { Command, Option } from 'commander';
import { apiSurface } from './api-surface.js';
import { cliSurface } from './cli-surface.js';
import { breakingChanges } from './surface.js';

/** A small OpenAPI document, with handles on the pieces that the cases change. */
function madeUpApi(): Record<string, any> {
  const json = (name: string) => ({
    'application/json': { schema: { $ref: `#/components/schemas/${name}` } },
  });
  const input = {
    type: 'object',
    required: ['name'],
    properties: {
      name: { type: 'string', maxLength: 100 },
      count: { type: 'integer', minimum: 0 },
      kind: { type: 'string', enum: ['plain', 'ratio'] },
    },
  };
  const value = { type: 'object', properties: { se: { type: 'number' } } };
  const author = { type: 'object', required: ['name'], properties: { name: { type: 'string' } } };
  const trait = {
    type: 'object',
    required: ['id'],
    properties: {
      id: { type: 'integer' },
      state: { type: 'string', enum: ['draft'] },
      values: { type: 'array', items: { $ref: '#/components/schemas/Value' } },
      author: { anyOf: [author, { type: 'null' }] },
      parent: { allOf: [{ $ref: '#/components/schemas/Trait' }] },
    },
  };
  const post = {
    parameters: [
      { in: 'path', name: 'id', required: true, schema: { type: 'integer' } },
      { in: 'query', name: 'format', schema: { type: 'string', enum: ['tidy', 'csv'] } },
    ],
    requestBody: { content: json('Input') },
    responses: {
      200: { content: json('Trait'), headers: { Notes: { schema: { type: 'string' } } } },
      404: {},
    },
  };
  const paths = { '/traits': { get: {} }, '/traits/{id}': { get: {}, post } };
  return {
    paths,
    components: { schemas: { Input: input, Trait: trait, Value: value } },
    post,
    input,
    trait,
    value,
    author,
  };
}

function apiBreaks(change: (api: any) => unknown) {
  const api = madeUpApi();
  change(api);
  return breakingChanges(apiSurface(madeUpApi()), apiSurface(api));
}

const POST = 'POST /traits/{}';
const BODY = `${POST} body application/json`;
const REPLY = `${POST} reply 200 application/json`;

describe('a change to the API', () => {
  it.each<[string, (api: any) => unknown]>([
    ['GET /traits was removed', ({ paths }) => delete paths['/traits']],
    [`${POST} was removed`, ({ paths }) => delete paths['/traits/{id}'].post],
    [`${POST} query format was removed`, ({ post }) => post.parameters.pop()],
    [`${POST} query format no longer takes csv`, ({ post }) => post.parameters[1].schema.enum.pop()],
    [`${POST} query format is now required`, ({ post }) => (post.parameters[1].required = true)],
    [
      `${POST} query page is now required`,
      ({ post }) => post.parameters.push({ in: 'query', name: 'page', required: true }),
    ],
    [
      `${POST} path 1 changed type from integer to string`,
      ({ post }) => (post.parameters[0].schema.type = 'string'),
    ],
    [`${POST} body is now required`, ({ post }) => (post.requestBody.required = true)],
    [`${BODY} was removed`, ({ post }) => (post.requestBody.content = { 'text/csv': {} })],
    [`${BODY}.count was removed`, ({ input }) => delete input.properties.count],
    [`${BODY}.count is now required`, ({ input }) => input.required.push('count')],
    [
      `${BODY}.units is now required`,
      ({ input }) => [(input.properties.units = {}), input.required.push('units')],
    ],
    [`${BODY}.kind no longer takes ratio`, ({ input }) => input.properties.kind.enum.pop()],
    [`${BODY}.name now takes only listed values`, ({ input }) => (input.properties.name.enum = ['weight'])],
    [`${BODY}.name has a tighter limit`, ({ input }) => (input.properties.name.maxLength = 50)],
    [`${BODY}.count has a tighter limit`, ({ input }) => (input.properties.count.minimum = 1)],
    [
      `${BODY}.count changed type from integer to boolean`,
      ({ input }) => (input.properties.count.type = 'boolean'),
    ],
    [`${POST} reply 200 was removed`, ({ post }) => (post.responses = { 201: post.responses[200] })],
    [`${POST} reply 200 header Notes was removed`, ({ post }) => delete post.responses[200].headers],
    [`${REPLY}.state was removed`, ({ trait }) => delete trait.properties.state],
    [`${REPLY}.values[].se was removed`, ({ value }) => delete value.properties.se],
    [`${REPLY}.parent.id may now be left out`, ({ trait }) => trait.required.pop()],
    [`${REPLY}.id changed type from integer to number`, ({ trait }) => (trait.properties.id.type = 'number')],
    [
      `${REPLY}.id changed type from integer to integer or null`,
      ({ trait }) => (trait.properties.id.type = ['integer', 'null']),
    ],
    [`${REPLY}.author.name may now be left out`, ({ author }) => author.required.pop()],
    [
      `${REPLY}.values[] changed type from object to object or null`,
      ({
        trait: {
          properties: { values },
        },
      }) => (values.items = { anyOf: [values.items, { type: 'null' }] }),
    ],
    [`${REPLY}.state changed type from string to any`, ({ trait }) => (trait.properties.state = {})],
  ])('is caught: %s', (report, change) => {
    expect(apiBreaks(change)).toContain(report);
  });

  it('is reported once, and not again for each thing within it', () => {
    expect(apiBreaks(({ post }) => delete post.requestBody)).toEqual([`${POST} body was removed`]);
  });

  it.each<[string, (api: any) => unknown]>([
    ['a new route with required inputs', ({ paths, post }) => (paths['/markers/{id}'] = { post })],
    ['a new optional input', ({ input }) => (input.properties.units = { type: 'string' })],
    [
      'a new optional object with a required field',
      ({ input }) => (input.properties.paper = { required: ['title'], properties: { title: {} } }),
    ],
    ['an input that is no longer required', ({ input }) => input.required.pop()],
    ['an input with another choice', ({ input }) => input.properties.kind.enum.push('rank')],
    [
      'an input of a wider type',
      ({ input }) => (input.properties.count = { oneOf: [{ type: 'number' }, { type: 'string' }] }),
    ],
    [
      'a new field in every reply',
      ({ trait }) => [(trait.properties.units = {}), trait.required.push('units')],
    ],
    ['a reply with another state', ({ trait }) => trait.properties.state.enum.push('promoted')],
    ['an error that is no longer given', ({ post }) => delete post.responses[404]],
    [
      'a renamed path parameter',
      ({ paths, post }) => {
        paths['/traits/{number}'] = paths['/traits/{id}'];
        delete paths['/traits/{id}'];
        post.parameters[0].name = 'number';
      },
    ],
  ])('is allowed: %s', (_, change) => {
    expect(apiBreaks(change)).toEqual([]);
  });
});

describe('a change to the command line', () => {
  const usual = {
    command: 'add',
    files: '<file...>',
    options: [new Option('-k, --kind <kind>').choices(['a', 'b']), new Option('--json')],
  };
  const [kind, json] = usual.options as [Option, Option];

  function surfaceOf({ command, files, options }: typeof usual) {
    const program = new Command('tool');
    const leaf = program.command('data').command(command).arguments(files);
    for (const option of options) leaf.addOption(option);
    return cliSurface(program);
  }

  it.each<[string, Partial<typeof usual>]>([
    ['was removed', { command: 'create' }],
    ['--json was removed', { options: [kind] }],
    ['-k was removed', { options: [new Option('--kind <kind>'), json] }],
    ['--kind no longer takes b', { options: [new Option('-k, --kind <kind>').choices(['a']), json] }],
    ['--json changed type from switch to value', { options: [kind, new Option('--json <file>')] }],
    ['--to is now required', { options: [kind, json, new Option('--to <format>').makeOptionMandatory()] }],
    ['argument 1 changed type from value or values to value', { files: '<file>' }],
    ['argument 2 is now required', { files: '<species> <file...>' }],
  ])('is caught: %s', (report, change) => {
    expect(breakingChanges(surfaceOf(usual), surfaceOf({ ...usual, ...change }))).toContain(
      `tool data add ${report}`,
    );
  });

  it('is allowed: a new flag, and an argument that is renamed and optional', () => {
    const changed = { ...usual, files: '[path...]', options: [kind, json, new Option('--quiet')] };
    expect(breakingChanges(surfaceOf(usual), surfaceOf(changed))).toEqual([]);
  });
});
