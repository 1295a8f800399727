import { ApiBody, ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { Transform, Type } from 'class-transformer';
import { IsBoolean, IsIn, IsInt, IsOptional, IsString, Max, MaxLength, Min } from 'class-validator';
import { objectOf } from '../../web/index.js';
import { type Rank, RANKS } from './classification.js';
import { type Field, fieldSchema } from './fields.js';
import { type RecordType, SPECIES } from './record-types.js';

export class SpeciesQuery {
  @ApiPropertyOptional({ description: 'Part of a name or, for species, a taxon such as Mammalia' })
  @IsOptional()
  @IsString()
  @MaxLength(255)
  q?: string;

  @ApiPropertyOptional({ enum: RANKS, description: 'For species: the rank of the taxon in `q`' })
  @Transform(({ value }: { value: unknown }) => (value === '' ? undefined : value))
  @IsOptional()
  @IsIn(RANKS)
  rank?: Rank;
}

export class ListQuery {
  @ApiPropertyOptional({ description: 'Text to search for' })
  @IsOptional()
  @IsString()
  @MaxLength(255)
  q?: string;
  @ApiPropertyOptional({ default: 1 })
  @IsOptional()
  @Type(() => Number)
  @IsInt()
  @Min(1)
  @Max(1e6)
  page?: number;
}

export class ChromosomesBody {
  @ApiProperty({ description: 'The text of a chrom.sizes file' }) @IsString() sizes!: string;

  @ApiPropertyOptional({ default: false, description: 'Replace the lengths that differ from the catalog’s' })
  @Transform(({ value }: { value: unknown }) => (value === 'on' || value === 'true' ? true : value))
  @IsOptional()
  @IsBoolean()
  replaceLengths?: boolean;
}

function valueSchema(field: Field): object {
  const schema = fieldSchema(field);
  return field.required ? schema : { ...schema, type: [schema.type, 'null'] };
}

/** A record's fields are known only from its type's table, so no return type can say what these replies hold. */
export function recordSchemas(type: RecordType): Record<'one' | 'list' | 'saved', object> {
  const fields = {
    id: { type: 'integer' },
    ...(type !== SPECIES && { speciesId: { type: 'integer' } }),
    ...Object.fromEntries(type.fields.map((field) => [field.name, valueSchema(field)])),
  };
  const texts = (description: string): object => ({ type: 'array', items: { type: 'string' }, description });
  return {
    one: objectOf(fields),
    list: objectOf({ [type.plural]: { type: 'array', items: objectOf(fields) } }),
    saved: objectOf({
      ...fields,
      nearDuplicates: texts('The names of the records that it may duplicate'),
      warnings: texts('The naming conventions that it departs from'),
    }),
  };
}

/** Documents a body that `readFields` validates. */
export function ApiFields(fields: readonly Field[], required: string[] = []): MethodDecorator {
  const properties = Object.fromEntries(fields.map((field) => [field.name, valueSchema(field)]));
  return ApiBody({ schema: { type: 'object', properties, required } });
}
