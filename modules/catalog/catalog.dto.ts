import { applyDecorators } from '@nestjs/common';
import { ApiProperty, ApiPropertyOptional, PickType } from '@nestjs/swagger';
import { Transform, Type } from 'class-transformer';
import {
  ArrayMaxSize,
  IsArray,
  IsBoolean,
  IsInt,
  IsObject,
  IsOptional,
  IsString,
  Matches,
  Max,
  MaxLength,
  Min,
  ValidateNested,
} from 'class-validator';
import { LARGEST_INTEGER, TEXT_LIMITS } from '../checks/index.js';
import type { SampleRequest } from './records/samples.js';
import type { Paging } from './traits/phenotype-query.js';

export const MOST_ALIASES = 20;

/** One line of text, without the spaces around it. */
function IsName(longest: number, each = false): PropertyDecorator {
  const trim = (value: unknown): unknown => (typeof value === 'string' ? value.trim() : value);
  return applyDecorators(
    Transform(({ value }) => (Array.isArray(value) ? value.map(trim) : trim(value))),
    Matches(new RegExp(`^[^\\p{Cc}\\p{Cs}]{1,${longest}}$`, 'u'), {
      each,
      message: `$property must be text of 1 to ${longest} characters, with no tab or line break`,
    }),
  );
}

export class SampleBody implements SampleRequest {
  @ApiProperty({ example: 'BXD1' }) @IsName(TEXT_LIMITS.sample.name) name!: string;
  @ApiPropertyOptional() @IsOptional() @IsName(TEXT_LIMITS.sample.symbol) symbol?: string;

  @ApiPropertyOptional({ type: [String] })
  @IsOptional()
  @IsArray()
  @ArrayMaxSize(MOST_ALIASES)
  @IsName(TEXT_LIMITS.sample.name, true)
  aliases?: string[];

  @ApiPropertyOptional({
    description: 'A sample of this name in another population of the species is this one.',
  })
  @IsOptional()
  @IsBoolean()
  sameIndividual?: boolean;
}

export class SamplesBody {
  @ApiProperty({ type: [SampleBody] })
  @IsArray()
  @IsObject({ each: true, message: '$property must be a list of objects, such as [{ "name": "BXD1" }]' })
  @ValidateNested({ each: true })
  @Type(() => SampleBody)
  samples!: SampleBody[];

  @ApiPropertyOptional({ description: 'Goes before each name that is not yet a member’s' })
  @IsOptional()
  @IsName(TEXT_LIMITS.sample.name)
  prefix?: string;
}

export class SampleChange extends PickType(SampleBody, ['aliases']) {
  @ApiPropertyOptional() @IsOptional() @IsName(TEXT_LIMITS.sample.name) name?: string;
  @ApiPropertyOptional({ oneOf: [{ type: 'string' }, { type: 'null' }] })
  @IsOptional()
  @IsName(TEXT_LIMITS.sample.symbol)
  symbol?: string | null;
}

export class TraitListQuery implements Paging {
  @IsOptional() @IsString() @MaxLength(500) q?: string;
  @IsOptional() @Type(() => Number) @IsInt() @Min(0) @Max(LARGEST_INTEGER) after?: number;
  @IsOptional() @Type(() => Number) @IsInt() @Min(0) @Max(LARGEST_INTEGER) before?: number;
}
