import { ApiProperty, ApiPropertyOptional, IntersectionType } from '@nestjs/swagger';
import { Transform } from 'class-transformer';
import { IsArray, IsInt, IsOptional, Matches, Max, Min } from 'class-validator';
import type { Response } from 'express';
import type { Target } from '../../checks/index.js';
import { FIX_TYPES } from '../../fixes/index.js';
import type { Counts } from '../../staging/index.js';
import { isoTime } from '../../web/index.js';
import { DetailsInput } from '../details.js';
import { AsWholeNumber, OptionalFlag, OptionalText, RevisionInput } from '../form-values.js';
import type { State, Submission } from '../submission.entity.js';

export interface SubmissionDto extends Target {
  id: number;
  title: string;
  description: string;
  state: State;
  /** Every change raises it, and names the one that it saw. */
  revision: number;
  counts: Counts;
  /** They block review. */
  errors: number;
  /** Those that have not been acknowledged. */
  warnings: number;
  /** A curator’s reason, or the cause of a failed promotion. */
  reason?: string;
  /** Why the last job did not finish. */
  failure?: string;
  /** The job at work on it. */
  job?: { id: number };
  createdAt: string;
  updatedAt: string;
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
    createdAt: isoTime(submission.createdAt),
    updatedAt: isoTime(submission.updatedAt),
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
  @OptionalFlag('Replace every earlier file, and not just namesakes') replaceAll?: boolean;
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
