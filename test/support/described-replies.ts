import { Ajv2020 } from 'ajv/dist/2020.js';
import { Http, type Reply } from './client.js';

/** A reply may gain fields in a later release, but today it must have none that its schema lacks. */
function closed(_key: string, schema: any) {
  return schema?.type === 'object' && schema.properties ? { additionalProperties: false, ...schema } : schema;
}

function successesOf(responses: object) {
  return Object.entries<any>(responses).filter(([status]) => status.startsWith('2'));
}

/** Holds replies against an OpenAPI document. */
export class DescribedReplies {
  private readonly operations: { route: string; pattern: RegExp; responses: any; shape?: string }[];
  private readonly shapesMet = new Set<string | undefined>();
  private readonly ajv = new Ajv2020({
    allowUnionTypes: true,
    validateSchema: false,
    formats: { 'date-time': /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/ },
  });

  constructor(openApi: string) {
    const { paths, components } = JSON.parse(openApi.replaceAll('#/components/schemas/', ''), closed);
    for (const [name, schema] of Object.entries<object>(components.schemas)) this.ajv.addSchema(schema, name);
    this.operations = Object.entries<object>(paths).flatMap(([path, methods]) =>
      Object.entries<any>(methods).map(([method, { responses }]) => {
        const route = `${method.toUpperCase()} ${path}`;
        const schema = successesOf(responses)[0]?.[1].content?.['application/json']?.schema;
        const pattern = new RegExp(`^${route.replace(/\{\w+\}/g, '[^/]+')}/?$`);
        return { route, pattern, responses, shape: JSON.stringify(schema) };
      }),
    );
  }

  /** How the reply to a request, such as `GET /api/v1/me`, departs from what is said of it. */
  faults(request: string, { status, headers, text, body }: Reply): string[] {
    const operation = this.operations.find(({ pattern }) => pattern.test(request));
    if (!operation) return [];
    const isSuccess = status < 300 && !(request.includes('/api/v_pre1') && body?.errors);
    const response = operation.responses[isSuccess ? status : 'default'];
    if (!response) return [`the status ${status} is not described`];
    if (isSuccess) this.shapesMet.add(operation.shape);

    if (text === '' && (!response.content || request.startsWith('HEAD'))) return [];
    const type = headers.get('Content-Type')?.replace(/;.*/, '') ?? 'none';
    const schema = response.content?.[type]?.schema;
    if (!schema) return [`the content type ${type} is not described for ${status}`];
    if (schema.format === 'binary') return [];
    const validate = this.ajv.compile(schema);
    if (validate(body)) return [];
    return validate.errors!.map(
      ({ instancePath, message, params }) => `reply${instancePath} ${message} ${JSON.stringify(params)}`,
    );
  }

  /** The routes that do not say what a success holds: a shape, a file, only headers or nothing. */
  undescribed() {
    const saysMuch = ({ schema = {} }) => Object.keys(schema).some((key) => key !== 'type');
    const isDescribed = ([status, { content, headers }]: [string, any]) =>
      content ? Object.values<any>(content).every(saysMuch) : status === '204' || headers !== undefined;
    return this.operations
      .filter(
        ({ responses }) => successesOf(responses).length === 0 || !successesOf(responses).every(isDescribed),
      )
      .map(({ route }) => route);
  }

  /** The routes that give JSON of a shape that no reply has had yet. */
  untried() {
    return this.operations
      .filter(({ shape }) => shape && !this.shapesMet.has(shape))
      .map(({ route }) => route);
  }
}

/** From here on, any request of this spec file throws if the API answers otherwise than its own document says. */
export function checkReplies() {
  let described: Promise<DescribedReplies> | undefined;
  const send: Http['request'] = Reflect.get(Http.prototype, 'request');
  Http.prototype.request = async function (method, path, ...rest) {
    const reply = await send.call(this, method, path, ...rest);
    const { pathname, origin } = new URL(path, this.url);
    if (!pathname.startsWith('/api/')) return reply;
    described ??= fetch(`${origin}/api/docs-json`).then(
      async (found) => new DescribedReplies(await found.text()),
    );
    const faults = (await described).faults(`${method} ${pathname}`, reply);
    if (faults.length > 0)
      throw new Error(`${method} ${path} is not as /api/docs says: ${faults.join('; ')}`);
    return reply;
  };
  return async () => (await described)!;
}
