import { IntersectionType, PickType } from '@nestjs/swagger';
import { IsIn, IsInt, IsJSON, IsOptional, IsString, Matches, Min } from 'class-validator';
import { AXES, type Axis, type Layer, LAYERS } from '../../staging/index.js';
import { ExamplesQuery, FixesInput, PageQuery } from '../api/submission.dto.js';
import { AsWholeNumber, OptionalText, RevisionInput } from '../form-values.js';

export class CursorQuery extends PickType(ExamplesQuery, ['after']) {}

/** A form among the issues says which page it was on, so that the answer leads back there. */
export class IssueFormInput extends IntersectionType(RevisionInput, CursorQuery) {
  /** The rule whose own page had the form. */
  @IsOptional() @Matches(/^[\w.-]+$/) rule?: string;
  /** The rule whose card had it, on the page of all issues. */
  @IsOptional() @Matches(/^[\w.-]+$/) card?: string;
}

export class SuggestionInput extends IntersectionType(IssueFormInput, FixesInput) {}

export class CorrectionInput extends IssueFormInput {
  /** A fix that lacks only what the person typed. */
  @IsJSON() fix!: string;
  @IsString() text!: string;
}

export class TableQuery extends PageQuery {
  @IsOptional() @IsIn(AXES) of?: Axis;
  @IsOptional() @IsIn(LAYERS) layer?: Layer;
  /** The page of samples. */
  @IsOptional() @AsWholeNumber() @IsInt() @Min(1) across?: number;
  @OptionalText(200) q?: string;
}
