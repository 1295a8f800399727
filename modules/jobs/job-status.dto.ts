import { ApiProperty } from '@nestjs/swagger';
import { type Job, JOB_STATES, type JobState } from './job.entity.js';

export class JobStatusDto {
  @ApiProperty() id!: number;
  @ApiProperty({ type: String, enum: JOB_STATES }) state!: JobState;
  @ApiProperty({ minimum: 0, maximum: 1 }) progress!: number;
  @ApiProperty({ type: String, nullable: true, description: 'What the job is doing now' })
  activity!: string | null;
  @ApiProperty({ type: String, nullable: true, description: 'Why the job failed, or who cancelled it' })
  error!: string | null;
}

export function statusOf({ id, state, progress, activity, error, ending }: Job): JobStatusDto {
  // Until its handler has recovered, a failing job may yet turn out to have succeeded.
  return Object.assign(new JobStatusDto(), { id, state, progress, activity, error: ending ? null : error });
}
