import { ApiProperty, ApiPropertyOptional, IntersectionType, PartialType } from '@nestjs/swagger';
import { ArrayMaxSize, IsArray, IsIn, IsInt, IsOptional, IsString } from 'class-validator';
import { type Layer, LAYERS } from '../../staging/index.js';
import { AsWholeNumber, OptionalFlag, OptionalText, RevisionInput } from '../../submissions/index.js';
import { GRID_SEVERITIES, MOST_CELLS, SHEET_KEYS, type SheetKey, type View } from './grid-model.js';

const SEVERITY_CHOICES = [...GRID_SEVERITIES, 'any'];

export class SheetInput {
  @ApiProperty({ enum: SHEET_KEYS }) @IsIn(SHEET_KEYS) sheet!: SheetKey;
}

export class ViewQuery extends SheetInput implements View {
  @OptionalText(200, 'Text in the name or in any field') q?: string;
  @OptionalText(100, 'Only rows where this rule fired') rule?: string;

  @ApiPropertyOptional({ enum: SEVERITY_CHOICES })
  @IsOptional()
  @IsIn(SEVERITY_CHOICES)
  severity?: View['severity'];

  @OptionalText(1000, 'A field to filter by') where?: string;
  @OptionalText(200, 'Text that the field contains. Without it, the field is empty.') has?: string;
  @OptionalText(1010, 'The key of a column') sort?: string;
  @OptionalFlag('Sort from the largest down') descending?: boolean;
}

export class LinkQuery extends PartialType(ViewQuery) {
  @IsOptional() @AsWholeNumber() @IsInt() feature?: number;
  @IsOptional() @AsWholeNumber() @IsInt() sample?: number;
  @IsOptional() @IsIn(LAYERS) layer?: Layer;
  @OptionalText(1000) field?: string;
}

class RectangleInput extends SheetInput {
  @ApiProperty({ type: [Number], description: 'The ids of the rows' })
  @IsInt({ each: true })
  @ArrayMaxSize(MOST_CELLS)
  @IsArray()
  rows!: number[];

  @ApiProperty({ type: [String], description: 'The keys of the columns' })
  @IsString({ each: true })
  @ArrayMaxSize(MOST_CELLS)
  @IsArray()
  columns!: string[];
}

export class BlockInput extends RectangleInput {
  @OptionalFlag('Leave out the marks of issues and changes') plain?: boolean;
}

export class EntryInput extends IntersectionType(RevisionInput, RectangleInput) {
  @ApiProperty({
    type: 'array',
    items: { type: 'array', items: { type: 'string' } },
    description: 'By row, then by column',
  })
  @IsArray({ each: true })
  @IsArray()
  texts!: string[][];
}
