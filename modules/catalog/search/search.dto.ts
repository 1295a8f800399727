import { ApiPropertyOptional } from '@nestjs/swagger';
import { IsIn, IsOptional, IsString, Matches, MaxLength, ValidateIf } from 'class-validator';
import { type DatasetKind, NAMED_KINDS } from '../datasets/dataset.js';

export const SEARCHED_KINDS = ['phenotypes', ...NAMED_KINDS] as const;

export class SearchQuery {
  @ApiPropertyOptional({
    description: 'Words that must all be in the name, description, units or gene symbol',
  })
  @IsOptional()
  @IsString()
  @MaxLength(500)
  q?: string;

  @ApiPropertyOptional({ enum: SEARCHED_KINDS })
  @ValidateIf((_, kind) => Boolean(kind))
  @IsIn(SEARCHED_KINDS)
  kind?: DatasetKind | '';

  @ApiPropertyOptional({ description: 'The `next` of the page before' })
  @IsOptional()
  @Matches(/^\d{1,10}(\.\d{1,10}){4}$/, { message: 'after must be the next of an earlier page' })
  after?: string;
}
