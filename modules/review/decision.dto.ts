import { ApiPropertyOptional } from '@nestjs/swagger';
import { IsInt, IsOptional, Min } from 'class-validator';
import { AsWholeNumber, OptionalFlag, OptionalText, PageQuery, RevisionInput } from '../submissions/index.js';

export class ReasonInput extends RevisionInput {
  @OptionalText(10_000, 'The submitter reads it. Only an approval can do without') reason?: string;
}

export class ApprovalInput extends ReasonInput {
  @OptionalFlag('Must be true if the promotion would add records to the catalog') confirmNew?: boolean;

  @OptionalFlag('If given, it must be what the submitter chose; otherwise 409') confidential?: boolean | null;
}

/** `page` is of the fixes. */
export class ReviewQuery extends PageQuery {
  @ApiPropertyOptional({ description: 'The round to compare with, if not the last that you saw' })
  @IsOptional()
  @AsWholeNumber()
  @IsInt()
  @Min(1)
  since?: number;
}
