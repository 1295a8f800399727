import { ApiPropertyOptional } from '@nestjs/swagger';
import { IsBoolean, IsIn, IsOptional } from 'class-validator';
import type { Target } from '../checks/index.js';
import { type Kind, KINDS } from '../formats/index.js';
import { Refusal } from '../refusal/index.js';
import { AsFlag, OptionalText } from './form-values.js';
import type { Submission } from './submission.entity.js';

export type Details = Pick<Submission, 'title' | 'description' | 'target'>;

/** What a person says about a submission. A new one needs the title, the species and the population. */
export class DetailsInput {
  @OptionalText(255) title?: string;
  @OptionalText(10_000) description?: string;
  @OptionalText(100, 'The common name, such as mouse') species?: string;
  @OptionalText(100, 'One that the catalog lacks is proposed') population?: string;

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

function required(field: string, value: string | undefined): string {
  // A name becomes a segment of an address, where dots alone would mean another place.
  if (field !== 'title' && /^\.+$/.test(value ?? '')) {
    throw new Refusal('malformed', `The ${field} needs a name that is more than dots.`, { field });
  }
  if (value) return value;
  throw new Refusal('malformed', `The ${field} is required.`, { field });
}

/** What is not given stays as it was. */
export function detailsOf(input: DetailsInput, earlier?: Details): Details {
  const { title = earlier?.title, description = earlier?.description ?? '' } = input;
  const was = earlier?.target;
  const target: Target = {
    ...was,
    kind: input.kind ?? was?.kind ?? 'phenotypes',
    species: required('species', input.species ?? was?.species),
    population: required('population', input.population ?? was?.population),
    confidential: input.confidential ?? was?.confidential ?? false,
  };
  return { title: required('title', title), description, target };
}
