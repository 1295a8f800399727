import { ApiProperty } from '@nestjs/swagger';
import { IsString } from 'class-validator';
import { isoTime } from '../../web/index.js';
import type { PopulationAddress } from '../locate.js';
import type { NamedDataset } from './dataset.js';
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

export interface DatasetList {
  datasets: (Omit<NamedDataset, 'key' | 'ownerId' | 'receiptId' | 'promotedAt'> & { promotedAt: string })[];
}

export function datasetList(datasets: readonly NamedDataset[]): DatasetList {
  return {
    datasets: datasets.map(({ key, ownerId, receiptId, promotedAt, ...shown }) => ({
      ...shown,
      promotedAt: isoTime(promotedAt),
    })),
  };
}
