import { counted } from '../../words/index.js';
import type { Submission } from '../submission.entity.js';

/** How far the data can be trusted, for those who only read it. */
export interface Notice {
  tone: 'warning' | 'error' | 'note';
  heading: string;
  text: string;
}

export function noticeOf({ state, errors }: Submission): Notice {
  switch (state) {
    case 'promoted':
      return {
        tone: 'note',
        heading: 'Staged copy',
        text: 'A curator has approved this data. Cite the promoted version.',
      };
    case 'retracted':
      return {
        tone: 'error',
        heading: 'Not curated',
        text: 'A curator has retracted this data. Do not rely on it.',
      };
    case 'rejected':
      return {
        tone: 'error',
        heading: 'Not curated',
        text: 'A curator has rejected this data. Do not rely on it.',
      };
    default: {
      const faults = errors > 0 ? `It has ${counted(errors, 'known error')}` : 'It may hold mistakes';
      return {
        tone: 'warning',
        heading: 'Not curated',
        text: `This data is not yet part of the main database. ${faults}, and it may change at any time.`,
      };
    }
  }
}
