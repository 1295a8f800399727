import { ApiPropertyOptional } from '@nestjs/swagger';
import { IsBoolean, IsInt, IsOptional, Min } from 'class-validator';
import { AsFlag, AsWholeNumber, OptionalText, PageQuery, RevisionInput } from '../submissions/index.js';

export class ReasonInput extends RevisionInput {
  @OptionalText(10_000, 'The submitter reads it. Only an approval can do without') reason?: string;
}

export class ApprovalInput extends ReasonInput {
  @ApiPropertyOptional({ description: 'Must be true if the promotion would add records to the catalog' })
  @IsOptional()
  @AsFlag()
  @IsBoolean()
  confirmNew?: boolean;

  @ApiPropertyOptional({ description: 'If given, it must be what the submitter chose; otherwise 409' })
  @IsOptional()
  @AsFlag()
  @IsBoolean()
  confidential?: boolean | null;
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
