import { ApiProperty } from '@nestjs/swagger';
import { RevisionInput } from '../../submissions/index.js';

export class OneFileInput extends RevisionInput {
  @ApiProperty({ type: 'string', format: 'binary' }) file?: never;
}
