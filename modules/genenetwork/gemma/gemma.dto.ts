import { ApiProperty, ApiPropertyOptional } from '@nestjs/swagger';
import { IsBoolean, IsOptional } from 'class-validator';
import { MappingInput } from '../../mapping/index.js';
import { AsFlag } from '../../submissions/index.js';

export class GemmaQuery extends MappingInput {
  @ApiPropertyOptional({ description: 'Start again if the last run failed' })
  @IsOptional()
  @AsFlag()
  @IsBoolean()
  retry?: boolean;
}

export class GemmaFileQuery extends MappingInput {
  @ApiPropertyOptional({ description: 'Take the file even if the data has changed since' })
  @IsOptional()
  @AsFlag()
  @IsBoolean()
  stale?: boolean;
}

export class GemmaReply {
  @ApiProperty({ type: Number, enum: [0] }) status!: 0;
  @ApiProperty({ enum: ['queued', 'running', 'succeeded'] }) state!: string;
  @ApiPropertyOptional({ description: 'The revision that is mapped' }) revision?: number;
  @ApiPropertyOptional({ type: Object }) job?: { id: number };
  @ApiPropertyOptional({ description: 'How many samples were mapped' }) samples?: number;
  @ApiPropertyOptional({ description: 'How many markers were tested' }) markers?: number;
  @ApiPropertyOptional({ type: [Object], description: 'Samples with a value that were not mapped, and why' })
  leftOut?: object[];
  @ApiPropertyOptional({ type: [String] }) notes?: string[];
}
