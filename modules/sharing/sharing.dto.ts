import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { IsBoolean, IsIn, IsInt, IsOptional, IsString, Max, MaxLength, Min } from 'class-validator';
import {
  AsFlag,
  AsWholeNumber,
  COLLABORATOR_ACCESS,
  type CollaboratorAccess,
  OptionalText,
  Trimmed,
} from '../submissions/index.js';
import { isoTime } from '../web/index.js';
import { type LinkState, type PreviewLink, stateOf } from './preview-link.entity.js';

export const USUAL_DAYS = 30;
export const MOST_DAYS = 365;
const LIFE = { message: `days must be a whole number from 1 to ${MOST_DAYS}` };

export class CollaboratorInput {
  @ApiProperty({ description: 'The address of an account' })
  @Trimmed()
  @MaxLength(255)
  @IsString()
  email!: string;

  @ApiPropertyOptional({ enum: COLLABORATOR_ACCESS, default: 'view' })
  @IsOptional()
  @IsIn(COLLABORATOR_ACCESS)
  access?: CollaboratorAccess;
}

export class OpeningInput {
  @ApiProperty({ description: 'Whether everyone with the analyst role can see it' })
  @AsFlag()
  @IsBoolean()
  openToAnalysts!: boolean;
}

export class PreviewLinkInput {
  @OptionalText(100, 'A note of whom it is for. Its holder does not see it') label?: string;

  @ApiPropertyOptional({
    description: 'How long it works',
    default: USUAL_DAYS,
    minimum: 1,
    maximum: MOST_DAYS,
  })
  @IsOptional()
  @AsWholeNumber()
  @Max(MOST_DAYS, LIFE)
  @Min(1, LIFE)
  @IsInt(LIFE)
  days?: number;
}

export interface PersonDto {
  id: number;
  name: string;
  email: string;
}

export interface CollaboratorDto extends PersonDto {
  access: CollaboratorAccess;
  /** Whether their role lets them be given `edit`. */
  mayEdit: boolean;
}

export interface SharingDto {
  owner: PersonDto;
  collaborators: CollaboratorDto[];
  openToAnalysts: boolean;
}

export interface PreviewLinkDto {
  id: number;
  label: string;
  state: LinkState;
  createdAt: string;
  expiresAt: string;
}

export interface NewPreviewLinkDto extends PreviewLinkDto {
  /** It is given only this once. */
  url: string;
}

export interface PreviewLinksDto {
  links: PreviewLinkDto[];
}

export function previewLinkDto(link: PreviewLink): PreviewLinkDto {
  return {
    id: link.id,
    label: link.label,
    state: stateOf(link),
    createdAt: isoTime(link.createdAt),
    expiresAt: isoTime(link.expiresAt),
  };
}
