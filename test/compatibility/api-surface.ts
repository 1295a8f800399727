import type { Part, Surface } from './surface.js';

const METHODS = ['get', 'put', 'post', 'delete', 'patch', 'head', 'options'];

/** The plain schemas that a value may match, with every reference followed. */
function alternativesOf(document: any, schema: any): any[] {
  if (schema.$ref)
    return alternativesOf(document, document.components.schemas[schema.$ref.split('/').at(-1)]);
  if (schema.allOf?.length > 1) throw new Error('An allOf of several schemas cannot be compared.');
  const parts = schema.oneOf ?? schema.anyOf ?? schema.allOf;
  return parts ? parts.flatMap((part: any) => alternativesOf(document, part)) : [schema];
}

/** The routes of an OpenAPI 3.1 document, with what they take and what they give when they succeed. */
export function apiSurface(document: any) {
  const surface: Surface = {};

  /** `above` holds the schemas on the way here, so that one that holds itself is not followed for ever. */
  function addSchema(name: string, part: Part, given: object = {}, above: object[] = []) {
    const schemas = alternativesOf(document, given);
    const valued = schemas.filter(({ type }) => type !== 'null');
    const only = valued.length === 1 ? valued[0] : {};
    surface[name] = {
      ...part,
      types: schemas.every(({ type }) => type)
        ? [...new Set(schemas.flatMap(({ type }) => type))]
        : undefined,
      choices: only.enum,
      least: only.minimum ?? only.minLength ?? only.minItems,
      most: only.maximum ?? only.maxLength ?? only.maxItems,
    };
    if (schemas.some((schema) => above.filter((each) => each === schema).length > 1)) return;

    function addWithin(suffix: string, pick: (schema: any) => unknown, required?: boolean) {
      const anyOf = schemas.map(pick).filter((each) => typeof each === 'object');
      if (anyOf.length > 0)
        addSchema(name + suffix, { within: name, direction: part.direction, required }, { anyOf }, [
          ...above,
          ...schemas,
        ]);
    }
    const objects = schemas.filter(({ properties }) => properties);
    for (const field of new Set(objects.flatMap(({ properties }) => Object.keys(properties)))) {
      const isRequired = objects.every(({ required }) => required?.includes(field));
      addWithin(`.${field}`, ({ properties }) => properties?.[field], isRequired);
    }
    addWithin('[]', ({ items }) => items);
    addWithin('.*', ({ additionalProperties }) => additionalProperties);
  }

  function addMessage(name: string, part: Part, content: Record<string, any> = {}) {
    surface[name] = part;
    for (const [mediaType, { schema }] of Object.entries(content)) {
      addSchema(`${name} ${mediaType}`, { within: name, direction: part.direction }, schema);
    }
  }

  for (const [path, item] of Object.entries<any>(document.paths)) {
    // A script sees where a path's parameter stands, and not what it is called.
    const placeholders: string[] = path.match(/\{[^}]+\}/g) ?? [];
    const address = path.replace(/\{[^}]+\}/g, '{}');
    for (const method of METHODS.filter((each) => each in item)) {
      const { parameters = [], requestBody, responses = {} } = item[method];
      const route = `${method.toUpperCase()} ${address}`;
      const input = { within: route, direction: 'input' } as const;
      surface[route] = { direction: 'input' };
      for (const { in: place, name, required, schema } of [...(item.parameters ?? []), ...parameters]) {
        if (place === 'path')
          addSchema(`${route} path ${placeholders.indexOf(`{${name}}`) + 1}`, input, schema);
        else addSchema(`${route} ${place} ${name}`, { ...input, required }, schema);
      }
      if (requestBody)
        addMessage(`${route} body`, { ...input, required: requestBody.required }, requestBody.content);
      for (const [status, { content, headers = {} }] of Object.entries<any>(responses)) {
        if (!status.startsWith('2')) continue;
        const reply = `${route} reply ${status}`;
        addMessage(reply, { within: route, direction: 'output' }, content);
        for (const [name, { schema }] of Object.entries<any>(headers)) {
          addSchema(`${reply} header ${name}`, { within: reply, direction: 'output' }, schema);
        }
      }
    }
  }
  return surface;
}
