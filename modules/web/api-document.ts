import type { INestApplication } from '@nestjs/common';
import { DocumentBuilder, type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import type { Operation, Schema } from './api-reference.js';

const DESCRIPTION =
  'Send an API token as `Authorization: Bearer TOKEN`. Errors are `application/problem+json`. ' +
  'A write that starts work answers 202 with `job: { id }`.';

const PROBLEM: Schema = {
  type: 'object',
  properties: {
    type: { type: 'string' },
    title: { type: 'string' },
    status: { type: 'number' },
    detail: { type: 'string', description: 'What is wrong, and what to do' },
  },
  required: ['type', 'title', 'status', 'detail'],
  additionalProperties: {},
};
const REFUSAL = {
  description: 'A refusal or a fault',
  content: { 'application/problem+json': { schema: { $ref: '#/components/schemas/Problem' } } },
};

/** What `npm run describe-replies` makes of the controllers' return types. */
interface Replies {
  operations: Partial<Record<string, object>>;
  schemas: Record<string, object>;
}

/** Gives each success that does not say what it holds the schema of its method's return type. */
function withReplies(operation: Operation, replies: Replies): Operation {
  // A method with several paths has an id for each: `groups[0]`, `groups[1]`.
  const schema = replies.operations[operation.operationId.replace(/\[\d+\]$/, '')];
  const responses = Object.entries(operation.responses).map(([status, response]) => {
    const json = schema && status.startsWith('2') && { content: { 'application/json': { schema } } };
    return [status, { ...json, ...response }] as const;
  });
  return { ...operation, responses: { default: REFUSAL, ...Object.fromEntries(responses) } };
}

/** Nest gives each path of a method the parameters of all, or none where they are read as one object. */
function withPathParameters(operation: Operation, path: string): Operation {
  const { parameters = [] } = operation;
  const inPath = Array.from(path.matchAll(/\{(\w+)\}/g), ([, name = '']) => {
    const declared = parameters.find((each) => each.in === 'path' && each.name === name);
    return { name, in: 'path', schema: { type: 'string' }, ...declared, required: true };
  });
  return { ...operation, parameters: [...inPath, ...parameters.filter((each) => each.in !== 'path')] };
}

export async function apiDocument(app: INestApplication): Promise<OpenAPIObject> {
  const replies: Replies = (await import('./replies.json', { with: { type: 'json' } })).default;
  const head = new DocumentBuilder()
    .setOpenAPIVersion('3.1.0')
    .setTitle('Greenroom API')
    .setDescription(DESCRIPTION)
    .setVersion('1')
    .addBearerAuth({ type: 'http', scheme: 'bearer', bearerFormat: 'opaque' })
    .addSecurityRequirements('bearer')
    .build();
  const { paths: all, components, ...document } = SwaggerModule.createDocument(app, head);
  const paths: Record<string, Record<string, Operation>> = {};
  for (const [path, methods] of Object.entries(all).filter(([each]) => /^\/api\/(?!docs)/.test(each))) {
    for (const [method, operation] of Object.entries(methods as Record<string, Operation>))
      (paths[path] ??= {})[method] = withReplies(withPathParameters(operation, path), replies);
  }
  const schemas = { ...components?.schemas, ...replies.schemas, Problem: PROBLEM };
  return { ...document, paths, components: { ...components, schemas } } as OpenAPIObject;
}
