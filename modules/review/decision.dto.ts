import { ApiPropertyOptional } from '@nestjs/swagger';
import { IsBoolean, IsOptional } from 'class-validator';
import { AsFlag, OptionalText, RevisionInput } from '../submissions/index.js';

export class ApprovalInput extends RevisionInput {
  @ApiPropertyOptional({ description: 'Must be true if the promotion would add records to the catalog' })
  @IsOptional()
  @AsFlag()
  @IsBoolean()
  confirmNew?: boolean;
}

export class ReasonInput extends RevisionInput {
  @OptionalText(10_000, 'Required: the submitter reads it') reason?: string;
}
