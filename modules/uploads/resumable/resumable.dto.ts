import { ApiProperty } from '@nestjs/swagger';

export class ResumableDto {
  @ApiProperty() id!: string;
  @ApiProperty() name!: string;
  @ApiProperty({ description: 'Its whole length' }) bytes!: number;
  @ApiProperty({ description: 'How many bytes have arrived' }) received!: number;
  @ApiProperty({ format: 'date-time' }) expiresAt!: string;
}

export class ResumePointDto extends ResumableDto {
  @ApiProperty({ description: 'The CRC-32 of the bytes that have arrived' }) crc32!: number;
}

export class UploadsDto {
  @ApiProperty({ type: [ResumableDto] }) uploads!: ResumableDto[];
  @ApiProperty({ description: 'The most that one form takes' }) limitBytes!: number;
  @ApiProperty() quotaBytes!: number;
  @ApiProperty({ description: 'Of the quota' }) usedBytes!: number;
}
