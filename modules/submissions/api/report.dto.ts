import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import type { Example, ExamplePage, Issue, Suggestion } from '../../checks/index.js';
import type { Severity } from '../../formats/index.js';
import { type Counts, type Layer, LAYERS } from '../../staging/index.js';
import type { SubmissionReport } from '../report.service.js';

export class CountsDto implements Counts {
  @ApiProperty({ description: 'Distinct individuals in the value and genotype files, founders aside' })
  samples!: number;
  @ApiProperty() traits!: number;
  @ApiProperty({ description: 'Numeric cells' }) values!: number;
  @ApiProperty() markers!: number;
  @ApiProperty({ description: 'Genotype cells that are not a missing-value code' }) calls!: number;
}

class ExampleDto implements Example {
  @ApiProperty() message!: string;
  @ApiPropertyOptional() file?: string;
  @ApiPropertyOptional({ description: 'The physical line, comments included, from 1' }) line?: number;
  @ApiPropertyOptional({ description: 'The field, from 1' }) column?: number;
  @ApiPropertyOptional() trait?: string;
  @ApiPropertyOptional() marker?: string;
  @ApiPropertyOptional() sample?: string;
  @ApiPropertyOptional({ enum: LAYERS }) layer?: Layer;
  @ApiPropertyOptional() field?: string;
  @ApiPropertyOptional() value?: string;
}

class SuggestionDto implements Suggestion {
  @ApiProperty() label!: string;
  @ApiProperty({ type: 'array', items: { type: 'object' }, description: 'Ready to post as one step' })
  fixes!: Suggestion['fixes'];
}

class IssueDto implements Issue {
  @ApiProperty({ description: 'A code that never changes' }) rule!: string;
  @ApiProperty({ enum: ['error', 'warning', 'note'] }) severity!: Severity;
  @ApiProperty() count!: number;
  @ApiProperty() message!: string;
  @ApiProperty() title!: string;
  @ApiProperty({ description: 'What is counted' }) unit!: string;
  @ApiProperty() advice!: string;
  @ApiProperty({ type: [ExampleDto], description: 'The first few' }) examples!: ExampleDto[];
  @ApiProperty({ type: [SuggestionDto], description: 'The likeliest first' }) suggestions!: SuggestionDto[];
  @ApiPropertyOptional({ type: Boolean, description: 'It is only in a part that is not to be promoted' })
  unpromoted?: true;
  @ApiPropertyOptional({ description: 'The reason given for leaving a warning' }) acknowledged?: string;
}

class SkippedRuleDto {
  @ApiProperty() rule!: string;
  @ApiProperty() reason!: string;
}

export class ReportDto implements SubmissionReport {
  @ApiProperty({ description: 'The revision that the suggestions are for' }) revision!: number;
  @ApiProperty({ description: 'The catalog has changed since the checks ran' }) stale!: boolean;
  @ApiProperty() counts!: CountsDto;
  @ApiProperty() errors!: number;
  @ApiProperty() warnings!: number;
  @ApiProperty({ type: [IssueDto] }) issues!: IssueDto[];
  @ApiProperty({ type: [SkippedRuleDto], description: 'Rules that could not run' })
  skipped!: SkippedRuleDto[];
}

export class ExamplePageDto implements ExamplePage {
  @ApiProperty({ type: [ExampleDto] }) examples!: ExampleDto[];
  @ApiPropertyOptional({ description: 'Pass it as `after` for the next page' }) next?: string;
}
