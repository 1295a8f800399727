import { type WithIsoTime, withIsoTime } from '../web/index.js';
import type { ThreadView } from './threads/thread-view.service.js';
import type { Timeline, TimelineEntry } from './timeline/timeline.service.js';

export interface ThreadDto extends Omit<ThreadView, 'url' | 'gridUrl' | 'issue' | 'comments'> {
  /** Its page. */
  path: string;
  /** Its place in the grid. */
  gridPath?: string;
  issue?: { title: string; path: string };
  comments: WithIsoTime<ThreadView['comments'][number]>[];
}

export function threadDto({ url, gridUrl, issue, comments, ...thread }: ThreadView): ThreadDto {
  return {
    ...thread,
    path: url,
    gridPath: gridUrl,
    issue: issue && { title: issue.title, path: issue.url },
    comments: comments.map(withIsoTime),
  };
}

interface TimelineEntryDto extends WithIsoTime<Omit<TimelineEntry, 'run'>> {
  /** Of the type `fixes`: how many steps the run has, and the latest of them, newest first. */
  run?: { count: number; steps: WithIsoTime<NonNullable<TimelineEntry['run']>['steps'][number]>[] };
}

export interface TimelineDto extends Omit<Timeline, 'entries'> {
  entries: TimelineEntryDto[];
}

export function timelineDto({ entries, next }: Timeline): TimelineDto {
  return {
    entries: entries.map(({ run, ...entry }) => ({
      ...withIsoTime(entry),
      run: run && { count: run.count, steps: run.steps.map(withIsoTime) },
    })),
    next,
  };
}
