import { applyDecorators } from '@nestjs/common';
import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { Transform } from 'class-transformer';
import { IsBoolean, IsInt, IsOptional, IsString, MaxLength, Min } from 'class-validator';

const FLAGS: Record<string, boolean> = {
  true: true,
  on: true,
  1: true,
  false: false,
  off: false,
  0: false,
  '': false,
};

/** A form sends everything as text. Anything that is not plainly yes or no is left for the validator to refuse. */
export function AsFlag(): PropertyDecorator {
  return Transform(({ value }: { value: unknown }) =>
    typeof value === 'string' && Object.hasOwn(FLAGS, value) ? FLAGS[value] : value,
  );
}

export function AsWholeNumber(): PropertyDecorator {
  return Transform(({ value }: { value: unknown }) =>
    typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value,
  );
}

export function Trimmed(): PropertyDecorator {
  return Transform(({ value }: { value: unknown }) => (typeof value === 'string' ? value.trim() : value));
}

export function OptionalText(longest: number, description?: string): PropertyDecorator {
  return applyDecorators(
    ApiPropertyOptional({ type: String, maxLength: longest, description }),
    IsOptional(),
    Trimmed(),
    MaxLength(longest),
    IsString(),
  );
}

export function OptionalFlag(description: string): PropertyDecorator {
  return applyDecorators(
    ApiPropertyOptional({ type: Boolean, description }),
    IsOptional(),
    AsFlag(),
    IsBoolean(),
  );
}

export class RevisionInput {
  @ApiProperty({ description: 'The revision that you saw. A stale one is refused with 409.' })
  @AsWholeNumber()
  @IsInt()
  @Min(0)
  revision!: number;
}
