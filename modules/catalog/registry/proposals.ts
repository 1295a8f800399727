import { kindHas, type Proposals } from '../../checks/index.js';
import type { Kind } from '../../formats/index.js';
import { type Field, type FieldValues, readField } from './fields.js';
import { PUBLICATION_FIELDS, RECORD_TYPES } from './record-types.js';

export interface ProposalField {
  of: string;
  field: Field;
  /** Its name in a form or a request, which are flat: `speciesScientificName`. */
  key: string;
}

export const PROPOSAL_FIELDS: readonly ProposalField[] = [
  ...RECORD_TYPES,
  { type: 'publication', fields: PUBLICATION_FIELDS },
].flatMap(({ type, fields }) =>
  fields
    .filter(({ proposable }) => proposable)
    .map((field) => ({
      of: type,
      field,
      key: type + field.name.replace(/^./, (first) => first.toUpperCase()),
    })),
);

export function flatProposals(proposals: Proposals = {}): FieldValues {
  const records = proposals as Partial<Record<string, FieldValues>>;
  return Object.fromEntries(
    PROPOSAL_FIELDS.map(({ of, field, key }) => [key, records[of]?.[field.name] ?? null]),
  );
}

/** What the input leaves out stays as it was. Undefined if nothing is proposed. */
export function readProposals(kind: Kind, input: object, was?: Proposals): Proposals | undefined {
  const given: Record<string, unknown> = { ...input };
  const earlier = flatProposals(was);
  const proposals: Record<string, FieldValues> = {};
  for (const { of, field, key } of PROPOSAL_FIELDS) {
    if (!kindHas(kind, of)) continue;
    const described = { ...field, label: `${field.label} (of the ${of})` };
    const value = readField(described, given[key] === undefined ? earlier[key] : given[key], key);
    if (value !== null) (proposals[of] ??= {})[field.name] = value;
  }
  return Object.keys(proposals).length > 0 ? proposals : undefined;
}
