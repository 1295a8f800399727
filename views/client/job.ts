import { api, ApiError } from './lib/api.js';
import { required } from './lib/dom.js';

interface JobStatus {
  state: string;
  progress: number;
  activity: string | null;
}

const LIVE_STATES: Record<string, string | undefined> = { queued: 'Queued', running: 'Running' };
// `reloadOn` is the activity of a job that is stuck, whose page then has its log.
const { id = '', reloadOn } = required('#job', HTMLElement).dataset;
const openedAt = Date.now();

/** A screen reader would repeat text that is set again unchanged. */
function setText(selector: string, text: string): void {
  const target = required(selector, HTMLElement);
  if (target.textContent !== text) target.textContent = text;
}

function show({ state, progress, activity }: JobStatus, label: string): void {
  const percent = Math.floor(progress * 100);
  required('#job-progress', HTMLElement).setAttribute('value', String(percent));
  required('#job-state .badge', HTMLElement).className = `badge ${state}`;
  setText('#job-state .badge', label);
  setText('#job-percent', `${percent}%`);
  setText('#job-activity', activity ?? 'Working');
}

/** The server knows where to go once the job has ended or the session has, so a reload covers each case. */
async function follow(): Promise<void> {
  try {
    const status = await api.get<JobStatus>(`/api/v1/jobs/${id}`);
    const label = LIVE_STATES[status.state];
    if (!label || (reloadOn && status.activity === reloadOn)) {
      location.reload();
      return;
    }
    show(status, label);
    required('#job-offline', HTMLElement).hidden = true;
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    if ([401, 403, 404].includes(error.status)) {
      location.reload();
      return;
    }
    required('#job-offline', HTMLElement).hidden = false;
  }
  setTimeout(() => void follow(), Date.now() - openedAt < 30_000 ? 400 : 1500);
}

void follow();
