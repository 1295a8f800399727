import { applyDecorators } from '@nestjs/common';
import { ApiProperty, ApiPropertyOptional, IntersectionType, PartialType, PickType } from '@nestjs/swagger';
import { IsBoolean, IsIn, IsInt, IsOptional, IsString, Matches, Max, Min } from 'class-validator';
import { type Layer, LAYERS } from '../staging/index.js';
import {
  AsFlag,
  AsWholeNumber,
  FixesInput,
  OptionalFlag,
  OptionalText,
  PageQuery,
  RevisionInput,
  Trimmed,
} from '../submissions/index.js';
import { ENTRIES_TO_A_PAGE } from './timeline/timeline.service.js';

const LONGEST_NAME = 2000;

function OptionalNumber(description: string, least = 1, most = 2 ** 31 - 1): PropertyDecorator {
  const documented = ApiPropertyOptional({ type: Number, description, minimum: least, maximum: most });
  return applyDecorators(documented, IsOptional(), AsWholeNumber(), Max(most), Min(least), IsInt());
}

export class PlaceInput {
  @OptionalText(LONGEST_NAME, 'With `sample`, a cell') trait?: string;
  @OptionalText(LONGEST_NAME, 'With `sample`, a genotype call') marker?: string;
  @OptionalText(LONGEST_NAME) sample?: string;
  @ApiPropertyOptional({ enum: LAYERS }) @IsOptional() @IsIn(LAYERS) layer?: Layer;
  @OptionalText(LONGEST_NAME, 'A field of the metadata, such as `units`') field?: string;
  @OptionalText(100, 'The code of an issue') rule?: string;
  @OptionalNumber('Which of several traits or markers of that name') occurrence?: number;
  @OptionalNumber('Which of several samples of that name') sampleOccurrence?: number;
  @OptionalNumber("From an issue's example, in place of `occurrence`", 0) featureId?: number;
  @OptionalNumber("From an issue's example, in place of `sampleOccurrence`", 0) sampleId?: number;
}

class TextInput extends PartialType(RevisionInput, { skipNullProperties: false }) {
  /** Its length is checked later, so that a form can give the text back. */
  @ApiPropertyOptional({ description: 'Plain text. It may be left out only if there are `fixes`.' })
  @IsOptional()
  @IsString()
  text?: string;
}

export class CommentInput extends IntersectionType(TextInput, PartialType(PickType(FixesInput, ['fixes']))) {}

export class ThreadInput extends IntersectionType(PlaceInput, CommentInput) {}

export class AcceptInput extends RevisionInput {
  @OptionalFlag('Withdraw the submission first, if it is in review') withdraw?: boolean;
}

export class BackInput {
  /** The page that had the form. */
  @IsOptional() @Matches(/^\/submissions\/\d+(\/[\w-]+)*$/) back?: string;
}

export class CommentForm extends IntersectionType(TextInput, BackInput) {
  @IsOptional() @Trimmed() @IsString() fixValue?: string;
  @IsOptional() @Trimmed() @IsString() fixField?: string;
  @IsOptional() @Trimmed() @IsString() fixName?: string;
  @IsOptional() @AsFlag() @IsBoolean() fixEmpty?: boolean;
  @IsOptional() @AsFlag() @IsBoolean() fixDrop?: boolean;
}

export class ThreadForm extends IntersectionType(PlaceInput, CommentForm) {}

export class AcceptSuggestionForm extends IntersectionType(AcceptInput, BackInput) {
  @AsWholeNumber() @IsInt() comment!: number;
}

export class ThreadsQuery extends PageQuery {
  @ApiPropertyOptional({ enum: ['open', 'resolved'] })
  @IsOptional()
  @IsIn(['open', 'resolved'])
  state?: 'open' | 'resolved';
}

export class TimelineQuery {
  @OptionalNumber('The `next` of the page before') before?: number;
  @OptionalNumber(`${ENTRIES_TO_A_PAGE} unless given`, 1, 200) limit?: number;
}

export class ReadInput {
  @OptionalNumber('The newest notification that you saw. Later ones stay unread.') upTo?: number;
}

export class MailInput {
  @ApiProperty({ description: 'Whether to get notifications by e-mail too' })
  @AsFlag()
  @IsBoolean()
  email!: boolean;
}
