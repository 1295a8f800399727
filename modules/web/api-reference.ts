import { STATUS_CODES } from 'node:http';
import type { OpenAPIObject } from '@nestjs/swagger';

/** The parts of OpenAPI that the reference page shows. */
interface Schema {
  $ref?: string;
  type?: string;
  format?: string;
  description?: string;
  nullable?: boolean;
  enum?: unknown[];
  items?: Schema;
  properties?: Record<string, Schema>;
  required?: string[];
  allOf?: Schema[];
  oneOf?: Schema[];
  anyOf?: Schema[];
}
interface Payload {
  description?: string;
  content?: Record<string, { schema?: Schema }>;
}
interface Operation {
  tags?: string[];
  summary?: string;
  description?: string;
  parameters?: { name: string; in: string; required?: boolean; description?: string; schema?: Schema }[];
  requestBody?: Payload;
  responses: Record<string, Payload>;
}
type Schemas = Record<string, Schema | undefined>;

/** A schema in the notation of a TypeScript type, which is far shorter to read than JSON Schema. */
export function sketch(schema: Schema, schemas: Schemas, indent = ''): string {
  const inner = (part: Schema): string => sketch(part, schemas, indent);
  if (schema.nullable) return `${inner({ ...schema, nullable: false })} | null`;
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
  if (fields.length > 0) return `{\n${fields.join('')}${indent}}`;
  return schema.format === 'binary' ? 'file' : (schema.type ?? 'any');
}

function describeOperation(operation: Operation, schemas: Schemas): object {
  const shapes = (payload?: Payload): object[] =>
    Object.entries(payload?.content ?? {}).map(([type, { schema = {} }]) => ({
      type,
      shape: sketch(schema, schemas),
    }));
  return {
    summary: operation.summary,
    description: operation.description,
    parameters: operation.parameters?.map((each) => ({ ...each, shape: sketch(each.schema ?? {}, schemas) })),
    bodies: shapes(operation.requestBody),
    responses: Object.entries(operation.responses).map(([status, response]) => ({
      status,
      description: response.description === '' ? STATUS_CODES[status] : response.description,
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
