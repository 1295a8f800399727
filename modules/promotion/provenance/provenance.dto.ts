import { ApiProperty } from '@nestjs/swagger';
import { IsIn, IsString } from 'class-validator';
import { DatasetParams, type NamedKind } from '../../catalog/index.js';
import { OptionalText, PageQuery } from '../../submissions/index.js';

export class ProvenanceQuery extends PageQuery {
  @OptionalText(255, 'Only the sample or founder of this name') sample?: string;
}

export class FeatureParams extends DatasetParams {
  @ApiProperty({ enum: ['genotypes', 'expression'] }) @IsIn(['genotypes', 'expression']) kind!: NamedKind;
  @ApiProperty({ description: 'A marker or probe set' }) @IsString() feature!: string;
}
