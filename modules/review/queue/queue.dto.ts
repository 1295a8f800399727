import { ApiPropertyOptional } from '@nestjs/swagger';
import { IsIn, IsOptional } from 'class-validator';
import { type Kind, KINDS } from '../../formats/index.js';
import { OptionalText, PageQuery, type State, STATES } from '../../submissions/index.js';

export const QUEUE_STATES = STATES.filter((state) => state !== 'staging' && state !== 'draft');
const STATE_FILTERS = [...QUEUE_STATES, 'all'];
const ROUND_FILTERS = ['first', 'later'] as const;

/** An empty filter, which is what a form sends, is no filter. */
export class QueueQuery extends PageQuery {
  @ApiPropertyOptional({ enum: STATE_FILTERS, description: 'In review or being promoted, unless given' })
  @IsOptional()
  @IsIn([...STATE_FILTERS, ''])
  state?: State | 'all' | '';

  @OptionalText(100) species?: string;

  @ApiPropertyOptional({ enum: KINDS })
  @IsOptional()
  @IsIn([...KINDS, ''])
  kind?: Kind | '';

  @OptionalText(255, '`me`, `nobody` or a curator’s e-mail address') assignee?: string;

  @ApiPropertyOptional({ enum: ROUND_FILTERS, description: 'New work, or resubmissions' })
  @IsOptional()
  @IsIn([...ROUND_FILTERS, ''])
  round?: (typeof ROUND_FILTERS)[number] | '';
}

export class AssigneeInput {
  @OptionalText(255, 'A curator’s e-mail address. Empty or null for nobody') assignee?: string | null;
}
