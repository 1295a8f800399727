import { ApiProperty } from '@nestjs/swagger';
import { IsString } from 'class-validator';
import type { PopulationAddress } from '../locate.js';
import type { DatasetAddress } from './dataset.service.js';

export class PopulationParams implements PopulationAddress {
  @ApiProperty() @IsString() species!: string;
  @ApiProperty() @IsString() population!: string;
}

export class DatasetParams extends PopulationParams implements DatasetAddress {
  @ApiProperty() @IsString() dataset!: string;
}

export class FeatureParams extends DatasetParams {
  @ApiProperty() @IsString() feature!: string;
}
