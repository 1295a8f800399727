import { ApiPropertyOptional } from '@nestjs/swagger';
import { Allow, IsBoolean, IsIn, IsOptional } from 'class-validator';
import { fieldSchema, PROPOSAL_FIELDS, readField, readProposals } from '../catalog/index.js';
import { kindHas, type Proposals, SCALES, type Target } from '../checks/index.js';
import { type Kind, KINDS } from '../formats/index.js';
import { Refusal } from '../refusal/index.js';
import { nameKey } from '../words/index.js';
import { AsFlag, OptionalText } from './form-values.js';
import type { Submission } from './submission.entity.js';

export type Details = Pick<Submission, 'title' | 'description' | 'target'>;

/** What a person says about a submission. A new one needs the title, the species and the population. */
export class DetailsInput {
  @OptionalText(255) title?: string;
  @OptionalText(10_000) description?: string;
  @OptionalText(100, 'The common name, such as mouse') species?: string;
  @OptionalText(100, 'One that the catalog lacks is proposed') population?: string;
  @OptionalText(100, 'For genotypes and expression: the version of the genome that positions in Mb refer to')
  assembly?: string;
  @OptionalText(100, 'For genotypes and expression: the name of the new dataset') dataset?: string;
  @OptionalText(100, 'For expression. One that the catalog lacks is proposed') platform?: string;
  @OptionalText(100, 'For expression. One that the catalog lacks is proposed') tissue?: string;
  @OptionalText(100, 'For expression: the study that the dataset belongs to') study?: string;
  @OptionalText(100, 'For expression: the method, such as RMA') normalisation?: string;

  @ApiPropertyOptional({ enum: SCALES, description: 'For expression' })
  @IsOptional()
  @IsIn([...SCALES, ''], { message: `$property must be one of ${SCALES.join(', ')}` })
  scale?: Target['scale'] | '';

  @ApiPropertyOptional({ enum: KINDS, default: 'phenotypes' })
  @IsOptional()
  @IsIn(KINDS)
  kind?: Kind;

  @ApiPropertyOptional({ default: false, description: 'Only its owner and curators see the promoted data' })
  @IsOptional()
  @AsFlag()
  @IsBoolean()
  confidential?: boolean;
}

// The catalog says what may be proposed, and `readProposals` validates it.
for (const { of, field, key } of PROPOSAL_FIELDS) {
  const { description, ...schema } = fieldSchema(field);
  ApiPropertyOptional({ ...schema, description: `Of a new ${of}: ${description}` })(
    DetailsInput.prototype,
    key,
  );
  Allow()(DetailsInput.prototype, key);
}

export const OPTIONAL_PARTS = [
  'assembly',
  'dataset',
  'platform',
  'tissue',
  'study',
  'normalisation',
  'scale',
] as const;

function required(field: string, value: string | undefined): string {
  if (value) return value;
  throw new Refusal('malformed', `The ${field} is required.`, { field });
}

function catalogName(field: string, value: string): string {
  return String(readField({ name: 'name', label: `The name of the ${field}` }, value, field));
}

/** A name that has been given cannot be taken away again. One that is still awaited may stay empty. */
function placeName(field: 'species' | 'population', input: DetailsInput, was: Target | undefined): string {
  const name = input[field] ?? was?.[field];
  return name === '' && was?.[field] === '' ? name : catalogName(field, required(field, name));
}

/** What a submission starts from if it is to ask for its species and population. */
export const UNPLACED: Details = {
  title: '',
  description: '',
  target: { kind: 'phenotypes', species: '', population: '', confidential: false },
};

/** What was said of one species or platform is not true of another that takes its place. */
function stillProposed(was: Target | undefined, target: Target): Proposals {
  const kept = { ...was?.proposals };
  for (const type of ['species', 'population', 'platform', 'tissue'] as const) {
    if (nameKey(was?.[type] ?? '') !== nameKey(target[type] ?? '')) kept[type] = undefined;
  }
  return kept;
}

/** What is not given stays as it was. What is empty, or means nothing for the kind of data, is left out. */
export function detailsOf(input: DetailsInput, earlier?: Details): Details {
  const was = earlier?.target;
  const kind = input.kind ?? was?.kind ?? 'phenotypes';
  const target: Target = {
    kind,
    species: placeName('species', input, was),
    population: placeName('population', input, was),
    confidential: input.confidential ?? was?.confidential ?? false,
  };
  for (const part of OPTIONAL_PARTS) {
    const value = input[part] === undefined ? was?.[part] : input[part];
    if (value && kindHas(kind, part)) Object.assign(target, { [part]: catalogName(part, value) });
  }
  const proposals = readProposals(kind, input, stillProposed(was, target));
  if (proposals) target.proposals = proposals;
  return {
    title: required('title', input.title ?? earlier?.title),
    description: input.description ?? earlier?.description ?? '',
    target,
  };
}
