import { applyDecorators } from '@nestjs/common';
import { ApiProperty, ApiPropertyOptional, type ApiPropertyOptions, IntersectionType } from '@nestjs/swagger';
import { Transform } from 'class-transformer';
import { IsBoolean, IsIn, IsInt, IsOptional, IsString, Matches, Max, Min } from 'class-validator';
import { ENCODINGS, type FileOptions, ROLES } from '../../formats/index.js';
import { AsFlag, AsWholeNumber, OptionalText, RevisionInput } from '../../submissions/index.js';

const SUBJECTS = ['trait', 'marker', 'sample'] as const;

export class NamesQuery {
  @ApiProperty({ enum: SUBJECTS }) @IsIn(SUBJECTS) of!: (typeof SUBJECTS)[number];
  @OptionalText(1000, 'How they start, in any letter case') q?: string;
}

/** A form sends an option that was left alone as empty text. */
function Option(documented: ApiPropertyOptions, ...checks: PropertyDecorator[]): PropertyDecorator {
  return applyDecorators(
    ApiPropertyOptional(documented),
    Transform(({ value }: { value: unknown }) => (value === '' ? undefined : value)),
    IsOptional(),
    ...checks,
  );
}

function OneOf(values: readonly string[]): PropertyDecorator {
  return Option({ enum: values }, IsIn(values));
}

export class FileOptionsInput implements FileOptions {
  @OneOf([...ROLES, 'ignore']) role?: FileOptions['role'];
  @OneOf(ENCODINGS) encoding?: FileOptions['encoding'];
  @OneOf(['.', ',']) decimalMark?: FileOptions['decimalMark'];

  @Option(
    { description: 'One character' },
    Matches(/^[^"\r\n]$/, { message: 'A separator is one character' }),
  )
  separator?: string;

  @Option({ description: 'From 1, or 0 for none' }, AsWholeNumber(), IsInt(), Min(0), Max(1e6))
  headerLine?: number;

  @Option({ description: 'Columns before the names' }, AsWholeNumber(), IsInt(), Min(0), Max(100))
  skipColumns?: number;

  @Option({ description: 'Samples are in columns' }, AsFlag(), IsBoolean())
  transposed?: boolean;
}

export class PreviewQuery extends FileOptionsInput {
  @ApiProperty({ description: 'Its name in the list of files' }) @IsString() file!: string;
}

export class ReadingPageQuery extends FileOptionsInput {
  @IsOptional() @IsString() file?: string;
}

export class ReadingFormInput extends IntersectionType(PreviewQuery, RevisionInput) {
  /** The file is to be the control file. */
  @IsOptional() @AsFlag() @IsBoolean() follow?: boolean;

  /** Every choice that was made for the file is taken back. */
  @IsOptional() @AsFlag() @IsBoolean() automatic?: boolean;
}

/** Just the options that were given, so that they can be spread over others. */
export function givenOptions(input: FileOptionsInput): FileOptions {
  const { role, separator, encoding, decimalMark, headerLine, skipColumns, transposed } = input;
  const options = { role, separator, encoding, decimalMark, headerLine, skipColumns, transposed };
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}
