import { ApiProperty, ApiPropertyOptional, IntersectionType } from '@nestjs/swagger';
import { Transform } from 'class-transformer';
import { IsArray, IsBoolean, IsInt, IsOptional, Matches, Max, Min } from 'class-validator';
import type { Response } from 'express';
import { FIX_TYPES } from '../../fixes/index.js';
import { KINDS } from '../../formats/index.js';
import { DetailsInput } from '../details.js';
import { AsFlag, AsWholeNumber, OptionalText, RevisionInput } from '../form-values.js';
import { STATES, type Submission } from '../submission.entity.js';
import { CountsDto } from './report.dto.js';

export class SubmissionDto {
  @ApiProperty() id!: number;
  @ApiProperty() title!: string;
  @ApiProperty() description!: string;
  @ApiProperty({ enum: KINDS }) kind!: string;
  @ApiProperty() species!: string;
  @ApiProperty() population!: string;
  @ApiPropertyOptional() assembly?: string;
  @ApiPropertyOptional() dataset?: string;
  @ApiPropertyOptional() platform?: string;
  @ApiPropertyOptional() tissue?: string;
  @ApiPropertyOptional() study?: string;
  @ApiPropertyOptional() normalisation?: string;
  @ApiPropertyOptional() scale?: string;
  @ApiPropertyOptional({ description: 'The details of records that the catalog lacks' }) proposals?: object;
  @ApiProperty() confidential!: boolean;
  @ApiProperty({ enum: STATES }) state!: string;
  @ApiProperty() revision!: number;
  @ApiProperty() counts!: CountsDto;
  @ApiProperty({ description: 'They block review' }) errors!: number;
  @ApiProperty({ description: 'Those that have not been acknowledged' }) warnings!: number;
  @ApiPropertyOptional({ description: 'A curator’s reason, or the cause of a failed promotion' })
  reason?: string;
  @ApiPropertyOptional({ description: 'Why the last job did not finish' }) failure?: string;
  @ApiPropertyOptional({
    type: 'object',
    properties: { id: { type: 'integer' } },
    description: 'The job at work on it',
  })
  job?: { id: number };
  @ApiProperty({ format: 'date-time' }) createdAt!: string;
  @ApiProperty({ format: 'date-time' }) updatedAt!: string;
}

export function submissionDto(submission: Submission): SubmissionDto {
  const { id, title, description, target, state, revision, counts, errors, warnings, jobId } = submission;
  return {
    id,
    title,
    description,
    ...target,
    state,
    revision,
    counts,
    errors,
    warnings,
    reason: submission.reason ?? undefined,
    failure: submission.failure ?? undefined,
    job: jobId === null ? undefined : { id: jobId },
    createdAt: new Date(submission.createdAt).toISOString(),
    updatedAt: new Date(submission.updatedAt).toISOString(),
  };
}

/** The answer to a write: 202 if it started a job, and otherwise 200. */
export function answer(response: Response, submission: Submission): SubmissionDto {
  response.status(submission.jobId === null ? 200 : 202);
  return submissionDto(submission);
}

class FilesInput {
  @ApiPropertyOptional({
    type: 'array',
    items: { type: 'string', format: 'binary' },
    description: 'A bundle, or loose files',
  })
  files?: never;

  @ApiPropertyOptional({
    type: [String],
    description: 'Ids of finished tus uploads, beside or in place of files',
  })
  uploads?: never;
}

export class NewSubmissionInput extends IntersectionType(DetailsInput, FilesInput) {}

export class ChangeDetailsInput extends IntersectionType(RevisionInput, DetailsInput) {}

export class AddFilesInput extends IntersectionType(RevisionInput, FilesInput) {
  @ApiPropertyOptional({ default: false, description: 'Replace every earlier file, and not just namesakes' })
  @IsOptional()
  @AsFlag()
  @IsBoolean()
  replaceAll?: boolean;
}

/** A page's form carries its fixes as JSON in one field. */
function fixesAsSent({ obj }: { obj: { fixes?: unknown } }): unknown {
  try {
    return typeof obj.fixes === 'string' ? JSON.parse(obj.fixes) : obj.fixes;
  } catch {
    return obj.fixes;
  }
}

export class FixesInput extends RevisionInput {
  @ApiProperty({
    type: 'array',
    items: {
      type: 'object',
      required: ['type'],
      properties: { type: { type: 'string', enum: FIX_TYPES.map(({ type }) => type) } },
    },
    description: 'One step: all of them are applied, or none',
  })
  @Transform(fixesAsSent)
  @IsArray()
  fixes!: unknown[];

  @OptionalText(500, 'What the history calls the step') description?: string;
}

export class PageQuery {
  @ApiPropertyOptional({ default: 1 })
  @IsOptional()
  @AsWholeNumber()
  @IsInt()
  @Min(1)
  @Max(1e6)
  page?: number;
}

export class ExamplesQuery {
  @ApiPropertyOptional({ description: 'The `next` of the page before' })
  @IsOptional()
  @Matches(/^\d{1,10}\.\d{1,10}$/, { message: 'after must be the next of an earlier page' })
  after?: string;

  @ApiPropertyOptional({ default: 100, maximum: 1000 })
  @IsOptional()
  @AsWholeNumber()
  @IsInt()
  @Min(1)
  @Max(1000)
  limit?: number;
}
