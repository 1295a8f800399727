import { api, ApiError } from './lib/api.js';

interface JobStatus {
  state: string;
  progress: number;
  activity: string | null;
}

const LIVE_STATES: Record<string, string | undefined> = { queued: 'Queued', running: 'Running' };
const openedAt = Date.now();

function element(selector: string): HTMLElement {
  const found = document.querySelector<HTMLElement>(selector);
  if (!found) throw new Error(`The page has no ${selector}.`);
  return found;
}

/** A screen reader would repeat text that is set again unchanged. */
function setText(selector: string, text: string): void {
  const target = element(selector);
  if (target.textContent !== text) target.textContent = text;
}

function show({ state, progress, activity }: JobStatus, label: string): void {
  const percent = Math.floor(progress * 100);
  element('#job-progress').setAttribute('value', String(percent));
  element('#job-state .badge').className = `badge ${state}`;
  setText('#job-state .badge', label);
  setText('#job-percent', `${percent}%`);
  setText('#job-activity', activity ?? 'Working');
}

/** The server knows where to go once the job has ended or the session has, so a reload covers each case. */
async function follow(): Promise<void> {
  try {
    const status = await api.get<JobStatus>(`/api/v1/jobs/${element('#job').dataset.id ?? ''}`);
    const label = LIVE_STATES[status.state];
    if (!label) { location.reload(); return; }
    show(status, label);
    element('#job-offline').hidden = true;
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    if ([401, 403, 404].includes(error.status)) { location.reload(); return; }
    element('#job-offline').hidden = false;
  }
  setTimeout(() => void follow(), Date.now() - openedAt < 30_000 ? 400 : 1500);
}

void follow();
