import fc from 'fast-check';
import { field, type Generators, maybe, ofAny, some, text } from '../generator.js';

export const generators: Generators = {
  'set-trait-field': ({ trait }) => fc.record({ trait, field, value: text }),
  'set-sample-field': ({ sample }) => fc.record({ sample, field, value: text }),
  'set-marker-field': ({ marker }) => fc.record({ marker, field, value: text }),
  'set-fields': (names) =>
    fc.oneof(
      ofAny(names, (name) => ({ names: some(name), field, value: text })),
      fc.record({ names: fc.constant({ flaggedBy: 'trait.units-missing' }), field, value: text }),
    ),
  'set-field-values': (names) =>
    ofAny(names, (name) => ({ field, values: fc.array(fc.tuple(name, text), { maxLength: 3 }) })),
  'fill-field': (names) => ofAny(names, (name) => ({ names: maybe(some(name)), field, value: text })),
  'units-from-description': () => fc.constant({}),
  'describe-by-name': () => fc.constant({}),
  'replace-text': (names) =>
    ofAny(names, (name) => ({
      field: fc.constantFrom('name', 'name', 'description', 'sex'),
      find: fc.constantFrom('e', 'S', '1', 'weight', '['),
      replace: fc.constantFrom('', 'ee', '2', '$&'),
      whole: fc.constantFrom(false, false, true),
      matchCase: fc.boolean(),
      names: maybe(some(name)),
    })),
  'move-to-attributes': ({ trait }) => fc.record({ trait, attribute: maybe(field) }),
};
