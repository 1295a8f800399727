import { ApiPropertyOptional } from '@nestjs/swagger';
import { Type } from 'class-transformer';
import { IsInt, IsOptional, IsString, Min } from 'class-validator';

/** GeneNetwork takes a name to be unique everywhere. Here it is unique only under its parent. */
export class Scope {
  @ApiPropertyOptional({ description: 'Where several species have the name' })
  @IsOptional()
  @IsString()
  species?: string;

  @ApiPropertyOptional({ description: 'Where several groups have a dataset of the name' })
  @IsOptional()
  @IsString()
  group?: string;
}

export class LimitQuery extends Scope {
  @ApiPropertyOptional({ description: 'The most traits or markers to give' })
  @IsOptional()
  @Type(() => Number)
  @IsInt()
  @Min(0)
  limit_to?: number;
}

export class TraitsQuery extends LimitQuery {
  @ApiPropertyOptional({ description: 'With any value or none: a list of ids' })
  @IsOptional()
  @IsString()
  ids_only?: string;

  @ApiPropertyOptional({ description: 'With any value or none: a list of names' })
  @IsOptional()
  @IsString()
  names_only?: string;
}
