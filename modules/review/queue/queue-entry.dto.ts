import { type SubmissionDto, submissionDto } from '../../submissions/index.js';
import { isoTime } from '../../web/index.js';
import type { QueueEntry } from './queue.service.js';

export interface AssigneeDto {
  assignee: { id: number; name: string } | null;
}

export function assigneeDto(assignee: QueueEntry['assignee']): AssigneeDto {
  return { assignee: assignee ? { id: assignee.id, name: assignee.name } : null };
}

export interface QueueEntryDto extends SubmissionDto, AssigneeDto, Pick<QueueEntry, 'group' | 'submitter'> {
  /** How many times it has been handed in. */
  round: number;
  submittedAt: string;
}

export function queueEntryDto({ submission, assignee, group, submitter }: QueueEntry): QueueEntryDto {
  return {
    ...submissionDto(submission),
    ...assigneeDto(assignee),
    group,
    submitter,
    round: submission.round,
    submittedAt: isoTime(submission.submittedAt ?? submission.createdAt),
  };
}
