import { applyDecorators } from '@nestjs/common';
import { ApiPropertyOptional, OmitType } from '@nestjs/swagger';
import { IsIn, IsInt, IsOptional, IsString, Matches, MaxLength, Min } from 'class-validator';
import { AsWholeNumber, OptionalText } from '../submissions/index.js';
import { DEFAULT_LEAST_N, type Method, METHODS } from './correlate/ranking.js';

const EXPLORE_VIEWS = ['traits', 'missing', 'samples', 'genome'] as const;
export type ExploreView = (typeof EXPLORE_VIEWS)[number];

function OptionalCount(least: number, description?: string): PropertyDecorator {
  return applyDecorators(
    ApiPropertyOptional({ type: Number, minimum: least, description }),
    IsOptional(),
    AsWholeNumber(),
    Min(least),
    IsInt(),
  );
}

export class ExploreQuery {
  @IsOptional() @IsIn(EXPLORE_VIEWS) view?: ExploreView;
  @OptionalText(200) q?: string;
  @OptionalText(200) chr?: string;
  @OptionalCount(0) page?: number;
}

export class TraitChoice {
  @ApiPropertyOptional({ description: 'The staged trait’s name' })
  @IsOptional()
  @MaxLength(4000)
  @IsString()
  name?: string;

  @OptionalCount(1, 'Which of several traits with that name, from 1') occurrence?: number;
  @OptionalCount(1, 'The trait’s `featureId`, in place of its name') feature?: number;
}

export class TraitQuery extends TraitChoice {
  @OptionalCount(0) page?: number;
  /** Opens the page of the table that has this sample. */
  @OptionalCount(0) sample?: number;
}

export class CorrelationQuery extends TraitChoice {
  @ApiPropertyOptional({
    description: '`submission` (the default), `phenotypes`, or `expression:` and a dataset’s name',
  })
  @IsOptional()
  @Matches(/^(submission|phenotypes|expression:.+)$/s, {
    message: 'against must be submission, phenotypes, or expression: and the name of a dataset',
  })
  against?: string;

  @ApiPropertyOptional({ enum: METHODS, description: 'The coefficient to rank by' })
  @IsOptional()
  @IsIn(METHODS)
  method?: Method;

  @OptionalCount(3, `The fewest shared samples; ${DEFAULT_LEAST_N} if not given`) minN?: number;
  @OptionalText(1000, 'The `key` of another trait, for the values of that pair') with?: string;
}

/** The API calls a trait `trait` everywhere. */
export class CorrelationApiQuery extends OmitType(CorrelationQuery, ['name']) {
  @ApiPropertyOptional({ description: 'The staged trait’s name' })
  @IsOptional()
  @MaxLength(4000)
  @IsString()
  trait?: string;
}

export class CorrelationPageQuery extends CorrelationQuery {
  @OptionalCount(0) page?: number;
}
