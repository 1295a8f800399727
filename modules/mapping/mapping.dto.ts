import { ApiPropertyOptional } from '@nestjs/swagger';
import { Transform } from 'class-transformer';
import { ArrayMaxSize, IsInt, IsOptional, IsString, Max, MaxLength, Min } from 'class-validator';
import { parseNumber } from '../formats/index.js';
import type { JobState } from '../jobs/index.js';
import { AsWholeNumber } from '../submissions/index.js';
import { ApiFile } from '../web/index.js';
import { DEFAULT_MAF } from './engine/inputs.js';
import type { Run } from './mapping.service.js';
import type { Covariate, MappingOptions } from './model.js';
import type { Outcome } from './outcome.js';

const CUT_OFF = { message: 'maf must be a number from 0 to 0.5' };

/** A query repeats the field; a form's text area has a name on each line. */
function asNames({ value }: { value: unknown }): unknown[] {
  return [value].flat().flatMap((each: unknown): unknown =>
    typeof each === 'string'
      ? each
          .split(/[\r\n]+/)
          .map((line) => line.trim())
          .filter(Boolean)
      : each,
  );
}

function asNumber({ value }: { value: unknown }): unknown {
  if (value === '' || value === null) return undefined;
  return typeof value === 'string' ? (parseNumber(value) ?? value) : value;
}

export class MappingInput implements MappingOptions {
  @ApiPropertyOptional({ description: 'The staged trait’s name; the first trait if not given' })
  @IsOptional()
  @MaxLength(4000)
  @IsString()
  trait?: string;

  @ApiPropertyOptional({ description: 'Which of several traits with that name, from 1' })
  @IsOptional()
  @AsWholeNumber()
  @Min(1)
  @IsInt()
  occurrence?: number;

  @ApiPropertyOptional({ type: [String], description: 'Names of other traits or of sample attributes' })
  @IsOptional()
  @Transform(asNames)
  @ArrayMaxSize(100)
  @MaxLength(4000, { each: true })
  @IsString({ each: true })
  covariates?: string[];

  @ApiPropertyOptional({
    description: 'The minor-allele cut-off',
    default: DEFAULT_MAF,
    minimum: 0,
    maximum: 0.5,
  })
  @IsOptional()
  @Transform(asNumber)
  @Min(0, CUT_OFF)
  @Max(0.5, CUT_OFF)
  maf?: number;
}

export interface MappingDto {
  id: number;
  /** That of its job. */
  state: JobState;
  error?: string;
  /** The revision that was mapped. */
  revision: number;
  /** The submission or the genotypes have changed since. */
  stale: boolean;
  job: { id: number };
  /** Its name, or `{ name, occurrence }`. */
  trait: Run['model']['trait'];
  covariates: Covariate[];
  maf: number;
  /** Where the genotypes came from. */
  genotypes: string;
  /** Once it has succeeded. */
  result?: Omit<Outcome, 'manhattan'>;
}

export function mappingDto(
  { id, state, error, revision, stale, jobId, model, genotypes }: Run,
  outcome?: Outcome,
): MappingDto {
  const dto = { id, state, error, revision, stale, job: { id: jobId }, ...model, genotypes: genotypes.label };
  if (!outcome || state !== 'succeeded') return dto;
  const { manhattan, ...result } = outcome;
  return { ...dto, result };
}

export function ApiMappingFile(): MethodDecorator {
  return ApiFile(['text/plain'], {
    'Greenroom-Revision': 'The revision that was mapped',
    'Greenroom-Stale': '`true` if the submission or the genotypes have changed since',
  });
}
