import type { Part, Surface } from './surface.js';

const METHODS = ['get', 'put', 'post', 'delete', 'patch', 'head', 'options'];

/** One schema that says what a reference or an `allOf` says. */
function flattened(document: any, { $ref, allOf = [], ...own }: any): any {
  const named = $ref ? [document.components.schemas[$ref.split('/').at(-1)]] : [];
  const parts = [...[...named, ...allOf].map((part) => flattened(document, part)), own];
  return Object.assign({}, ...parts, {
    properties: Object.assign({}, ...parts.map(({ properties }) => properties)),
    required: parts.flatMap(({ required }) => (Array.isArray(required) ? required : [])),
  });
}

/** The routes of an OpenAPI 3.0 document, with what they take and what they give when they succeed. */
export function apiSurface(document: any) {
  const surface: Surface = {};

  /** `above` holds the schemas on the way here, so that one that holds itself is not followed for ever. */
  function addSchema(name: string, part: Part, given: object = {}, above: object[] = []) {
    const schema = flattened(document, given);
    const alternatives: any[] = (schema.oneOf ?? schema.anyOf ?? []).map((each: any) =>
      flattened(document, each),
    );
    const types = [schema, ...alternatives].flatMap(({ type }) => type ?? []);
    surface[name] = {
      ...part,
      types: types.length > 0 ? [...new Set([...types, ...(schema.nullable ? ['null'] : [])])] : undefined,
      choices: schema.enum,
      least: schema.minimum ?? schema.minLength ?? schema.minItems,
      most: schema.maximum ?? schema.maxLength ?? schema.maxItems,
    };
    if (above.includes(given)) return;
    const inner = { within: name, direction: part.direction };
    for (const { properties, items, additionalProperties } of [schema, ...alternatives]) {
      for (const [field, value] of Object.entries<object>(properties)) {
        addSchema(`${name}.${field}`, { ...inner, required: schema.required.includes(field) }, value, [
          ...above,
          given,
        ]);
      }
      if (items) addSchema(`${name}[]`, inner, items, [...above, given]);
      if (typeof additionalProperties === 'object')
        addSchema(`${name}.*`, inner, additionalProperties, [...above, given]);
    }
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
