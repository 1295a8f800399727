import { applyDecorators } from '@nestjs/common';
import { ApiAcceptedResponse, ApiOkResponse } from '@nestjs/swagger';

// A method that returns JSON needs none of these: its return type is its schema. See `withReplies`.

/** For a write that answers 200 if it is done, and 202 if a job goes on with it. */
export function ApiMayStartJob(when: string): MethodDecorator {
  return applyDecorators(ApiOkResponse(), ApiAcceptedResponse({ description: when }));
}

/** For a method that writes a file of one of these types. */
export function ApiFile(types: readonly string[], headers: Record<string, string> = {}): MethodDecorator {
  const file = { schema: { type: 'string', format: 'binary' } };
  return ApiOkResponse({
    description: 'The file',
    content: Object.fromEntries(types.map((type) => [type.replace(/;.*/, ''), file])),
    headers: Object.fromEntries(
      Object.entries(headers).map(([name, description]) => [
        name,
        { description, schema: { type: 'string' } },
      ]),
    ),
  });
}

/** The schema of an object that always has these fields, for a reply that no return type describes. */
export function objectOf(properties: Record<string, object>): object {
  return { type: 'object', properties, required: Object.keys(properties) };
}
