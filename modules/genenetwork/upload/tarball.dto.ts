import { ApiProperty } from '@nestjs/swagger';
import { OptionalText } from '../../submissions/index.js';

export class TarballInput {
  @ApiProperty({
    type: 'string',
    format: 'binary',
    description: 'A .tar.gz of metadata.json and the phenotype file',
  })
  file?: never;

  @OptionalText(100, 'Needed only if the catalog lacks the population, or has it in several species')
  species?: string;

  @OptionalText(100, 'In place of the one that metadata.json names') population?: string;
}

export interface TarballReply {
  status: 0;
  /** It names the content, and is no credential. */
  token: string;
  submission: number;
}
