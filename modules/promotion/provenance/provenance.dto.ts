import { ApiProperty } from '@nestjs/swagger';
import { IsIn, IsString } from 'class-validator';
import type { DatasetAddress, NamedKind, PopulationAddress } from '../../catalog/index.js';
import { OptionalText, PageQuery } from '../../submissions/index.js';

export class ProvenanceQuery extends PageQuery {
  @OptionalText(255, 'Only the sample or founder of this name') sample?: string;
}

export class PopulationParams implements PopulationAddress {
  @ApiProperty() @IsString() species!: string;
  @ApiProperty() @IsString() population!: string;
}

export class FeatureParams extends PopulationParams implements DatasetAddress {
  @ApiProperty({ enum: ['genotypes', 'expression'] }) @IsIn(['genotypes', 'expression']) kind!: NamedKind;
  @ApiProperty() @IsString() dataset!: string;
  @ApiProperty({ description: 'A marker or probe set' }) @IsString() feature!: string;
}
