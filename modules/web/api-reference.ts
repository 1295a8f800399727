import { STATUS_CODES } from 'node:http';
import type { OpenAPIObject } from '@nestjs/swagger';

/** The parts of OpenAPI that are used here. */
export interface Schema {
  $ref?: string;
  type?: string | string[];
  format?: string;
  description?: string;
  enum?: unknown[];
  items?: Schema;
  properties?: Record<string, Schema>;
  additionalProperties?: Schema;
  required?: string[];
  allOf?: Schema[];
  oneOf?: Schema[];
  anyOf?: Schema[];
}
interface Payload {
  description?: string;
  headers?: Record<string, { description?: string }>;
  content?: Record<string, { schema?: Schema }>;
}
export interface Operation {
  operationId: string;
  tags?: string[];
  summary?: string;
  description?: string;
  parameters?: { name: string; in: string; required?: boolean; description?: string; schema?: Schema }[];
  requestBody?: Payload;
  responses: Record<string, Payload>;
}
type Schemas = Record<string, Schema | undefined>;

const FORMATS: Partial<Record<string, string>> = { binary: 'file', 'date-time': 'time' };

/** A schema in the notation of a TypeScript type, which is far shorter to read than JSON Schema. */
export function sketch(schema: Schema, schemas: Schemas, indent = ''): string {
  const inner = (part: Schema): string => sketch(part, schemas, indent);
  if (Array.isArray(schema.type) && !schema.enum)
    return schema.type.map((type) => inner(type === 'null' ? { type } : { ...schema, type })).join(' | ');
  if (schema.$ref) {
    const name = schema.$ref.replace(/.*\//, '');
    // Inside itself a schema is only named, so that a recursive one ends.
    return sketch(schemas[name] ?? { type: name }, { ...schemas, [name]: undefined }, indent);
  }
  if (schema.enum) return schema.enum.map((value) => JSON.stringify(value)).join(' | ');
  if (schema.allOf) return schema.allOf.map(inner).join(' & ');
  const choices = schema.oneOf ?? schema.anyOf;
  if (choices) return choices.map(inner).join(' | ');
  if (schema.items) return `[${inner(schema.items)}, …]`;
  const fields = Object.entries(schema.properties ?? {}).map(([name, field]) => {
    const optional = schema.required?.includes(name) ? '' : '?';
    const remark = field.description ? `  // ${field.description}` : '';
    return `${indent}  ${name}${optional}: ${sketch(field, schemas, `${indent}  `)}${remark}\n`;
  });
  if (schema.additionalProperties)
    fields.push(`${indent}  […]: ${sketch(schema.additionalProperties, schemas, `${indent}  `)}\n`);
  if (fields.length > 0) return `{\n${fields.join('')}${indent}}`;
  return FORMATS[schema.format ?? ''] ?? String(schema.type ?? 'any');
}

function describeOperation(operation: Operation, schemas: Schemas): object {
  const shapes = (payload?: Payload): object[] =>
    Object.entries(payload?.content ?? {}).map(([type, { schema = {} }]) => ({
      type,
      shape: schema.format === 'binary' ? `file of ${type}` : sketch(schema, schemas),
    }));
  // The head of the page describes the usual refusal.
  const responses = Object.entries(operation.responses).filter(
    ([, { content = {} }]) => !('application/problem+json' in content),
  );
  return {
    summary: operation.summary,
    description: operation.description,
    parameters: operation.parameters?.map((each) => ({ ...each, shape: sketch(each.schema ?? {}, schemas) })),
    bodies: shapes(operation.requestBody),
    responses: responses.map(([status, response]) => ({
      status: status === 'default' ? 'Otherwise' : status,
      description: response.description === '' ? STATUS_CODES[status] : response.description,
      headers: response.headers,
      bodies: shapes(response),
    })),
  };
}

/** The document's operations by tag, as the reference page lists them. */
export function apiReference(document: OpenAPIObject): { name: string; operations: object[] }[] {
  const schemas = (document.components?.schemas ?? {}) as Schemas;
  const groups = new Map<string, object[]>();
  for (const [path, methods] of Object.entries(document.paths)) {
    for (const [method, operation] of Object.entries(methods as Record<string, Operation>)) {
      const name = operation.tags?.[0] ?? 'Other';
      const described = { method: method.toUpperCase(), path, ...describeOperation(operation, schemas) };
      groups.set(name, [...(groups.get(name) ?? []), described]);
    }
  }
  return [...groups].map(([name, operations]) => ({ name, operations }));
}
