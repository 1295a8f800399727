import { type ArgumentMetadata, Injectable, type ValidationError, ValidationPipe } from '@nestjs/common';
import { Refusal } from '../refusal/index.js';
import { listed } from '../words/index.js';

const MOST_FAULTS = 20;

interface Fault {
  field: string;
  message: string;
}

function faultsOf(errors: ValidationError[], parent = ''): Fault[] {
  return errors.flatMap(({ property, constraints = {}, children = [], value }) => {
    const field = /^\d+$/.test(property)
      ? `${parent}[${property}]`
      : [parent, property].filter(Boolean).join('.');
    // Decorators run from the bottom up, so the last message is from the one written first.
    const [message] = Object.values(constraints).slice(-1);
    if (message === undefined) return faultsOf(children, field);
    if (!message.startsWith(`${property} `)) return [{ field, message }];
    return [
      { field, message: field + (value === undefined ? ' is required' : message.slice(property.length)) },
    ];
  });
}

function refuse(errors: ValidationError[]): Refusal {
  const faults = faultsOf(errors);
  const sentences = faults.map(({ message }) => message.replace(/\.$/, ''));
  return new Refusal('malformed', `${listed(sentences, 5)}.`, { errors: faults.slice(0, MOST_FAULTS) });
}

/** Validates each input that has a class, and drops the fields that the class does not declare. */
@Injectable()
export class InputPipe extends ValidationPipe {
  constructor() {
    super({ transform: true, whitelist: true, exceptionFactory: refuse });
  }

  override transform(value: unknown, metadata: ArgumentMetadata): Promise<unknown> {
    // class-validator finds no rule for a list, and so would let one through unchecked.
    if (metadata.type === 'body' && this.toValidate(metadata) && Array.isArray(value)) {
      throw new Refusal('malformed', 'The body must be a JSON object, not a list.');
    }
    return super.transform(value, metadata);
  }
}
