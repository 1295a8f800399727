import { expect, it } from '@jest/globals';
import { sketch } from './api-reference.js';

it('sketches a schema that contains itself, marking what is optional', () => {
  const $ref = '#/components/schemas/Thread';
  const Thread = {
    required: ['state'],
    properties: {
      state: { enum: ['open', 'resolved'] },
      replies: { items: { $ref }, type: ['array', 'null'] },
    },
  };
  expect(sketch({ $ref }, { Thread })).toBe(
    '{\n  state: "open" | "resolved"\n  replies?: [Thread, …] | null\n}',
  );
});
