import { ApiPropertyOptional } from '@nestjs/swagger';
import { IsIn, IsOptional, IsString } from 'class-validator';
import { EXPORT_FORMAT_NAMES, EXPORT_PARTS, type ExportRequest } from '../../exports/index.js';
import { LAYERS } from '../../staging/index.js';

export class ExportQuery implements ExportRequest {
  @ApiPropertyOptional({ enum: EXPORT_FORMAT_NAMES, default: 'tidy' })
  @IsOptional()
  @IsIn(EXPORT_FORMAT_NAMES)
  format?: ExportRequest['format'];

  @ApiPropertyOptional({ enum: EXPORT_PARTS, description: 'For tidy and csv, which are one table.' })
  @IsOptional()
  @IsIn(EXPORT_PARTS)
  part?: ExportRequest['part'];

  @ApiPropertyOptional({ enum: LAYERS, default: 'value', description: 'For csv.' })
  @IsOptional()
  @IsIn(LAYERS)
  layer?: ExportRequest['layer'];
}

export class TraitExportQuery extends ExportQuery {
  @ApiPropertyOptional({ description: 'A genotype dataset of the population, to export with the traits.' })
  @IsOptional()
  @IsString()
  genotypes?: string;
}
