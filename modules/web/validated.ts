import type { Type } from '@nestjs/common';
import { InputPipe } from './input.pipe.js';

/** Validates fields that no pipe has seen, such as those of a multipart form. */
export function validated<Input>(type: Type<Input>, fields: object): Promise<Input> {
  return new InputPipe().transform(fields, { type: 'body', metatype: type }) as Promise<Input>;
}
