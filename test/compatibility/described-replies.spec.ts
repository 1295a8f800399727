import { expect, it } from '@jest/globals';
import { DescribedReplies } from '../support/described-replies.js';

const giving = (schema: object) => ({ responses: { 200: { content: { 'application/json': { schema } } } } });
const JOB = {
  type: 'object',
  properties: { id: { type: 'number' }, at: { type: 'string', format: 'date-time' } },
  required: ['id'],
};
const described = new DescribedReplies(
  JSON.stringify({
    paths: {
      '/jobs/{id}': { get: giving({ $ref: '#/components/schemas/Job' }), delete: { responses: { 204: {} } } },
      '/jobs': { get: giving({ type: 'object' }), post: { responses: { 201: {} } } },
    },
    components: { schemas: { Job: JOB } },
  }),
);

function faultsOf(body: object, status = 200, type = 'application/json') {
  const headers = new Headers({ 'Content-Type': type });
  return described.faults('GET /jobs/7', { status, headers, text: JSON.stringify(body), body });
}

it('passes a reply that is as described', () => {
  expect(faultsOf({ id: 7, at: new Date().toISOString() })).toEqual([]);
});

it.each<[string, Parameters<typeof faultsOf>]>([
  ["required property 'id'", [{}]],
  ['reply/id must be number', [{ id: null }]],
  ['"additionalProperty":"ownerId"', [{ id: 7, ownerId: 1 }]],
  ['date-time', [{ id: 7, at: 'yesterday' }]],
  ['status 202', [{ id: 7 }, 202]],
  ['text/csv', [{ id: 7 }, 200, 'text/csv']],
])('finds a reply that is not: %s', (fault, reply) => {
  expect(faultsOf(...reply)).toEqual([expect.stringContaining(fault)]);
});

it('lists the operations that do not say what they give', () => {
  expect(described.undescribed()).toEqual(['GET /jobs', 'POST /jobs']);
});
