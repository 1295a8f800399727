export interface ResumableDto {
  id: string;
  name: string;
  /** Its whole length. */
  bytes: number;
  /** How many bytes have arrived. */
  received: number;
  expiresAt: string;
}

export interface ResumePointDto extends ResumableDto {
  /** The CRC-32 of the bytes that have arrived. */
  crc32: number;
}

export interface UploadsDto {
  uploads: ResumableDto[];
  /** The most that one form takes. */
  limitBytes: number;
  quotaBytes: number;
  /** Of the quota. */
  usedBytes: number;
}
