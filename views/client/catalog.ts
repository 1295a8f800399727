// The curators' forms: the button that asks NCBI, and reading a file into a text box. All can be typed without it.

import { api } from './lib/api.js';

type NcbiRecord = Record<string, unknown> & { lineage?: Record<string, string>; organism?: string };

const POLL_MS = 400;

async function waitFor(jobId: number): Promise<void> {
  for (;;) {
    const { state, error } = await api.get<{ state: string; error: string | null }>(`/api/v1/jobs/${jobId}`);
    if (state === 'succeeded') return;
    if (state === 'failed' || state === 'cancelled') throw new Error(error ?? 'The look-up did not finish.');
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
}

async function lookUp(source: string | undefined, term: string): Promise<NcbiRecord | null | undefined> {
  const ask = (): Promise<{ record?: NcbiRecord | null; job?: { id: number } }> =>
    api.post('/api/v1/ncbi/look-ups', { source, term });
  const { record, job } = await ask();
  if (!job) return record;
  await waitFor(job.id);
  return (await ask()).record;
}

/** What an earlier look-up put in each box. It gives way to the next, so that two records are never mixed. */
const filled = new Map<HTMLInputElement | HTMLTextAreaElement, string>();

function clearFilled(): void {
  for (const [box, text] of filled) if (box.value === text) box.value = '';
  filled.clear();
}

/** Fills the empty boxes, and says how the others differ from NCBI's record. */
function fillIn(
  form: HTMLFormElement,
  { lineage: { family, ...ranks } = {}, organism, ...record }: NcbiRecord,
): string {
  const values = { ...record, ...ranks, taxonomicFamily: family } as Partial<Record<string, string | number>>;
  const remarks = [];
  for (const [name, value] of Object.entries(values)) {
    const box = form.elements.namedItem(name);
    if (!(box instanceof HTMLInputElement || box instanceof HTMLTextAreaElement) || value === undefined)
      continue;
    const text = String(value);
    if (box.value.trim() === '') filled.set(box, (box.value = text));
    else if (box.value.trim() !== text)
      remarks.push(
        `${box.labels?.[0]?.textContent ?? name} is left as typed; NCBI has “${text.slice(0, 120)}”.`,
      );
  }
  if (organism) remarks.unshift(`GEO lists it for ${organism}.`);
  return [filled.size > 0 ? 'Filled in from NCBI. Check it, then save.' : 'NCBI knows it.', ...remarks].join(
    ' ',
  );
}

async function onLookUp(
  button: HTMLButtonElement,
  form: HTMLFormElement,
  status: HTMLElement,
): Promise<void> {
  const term = (form.elements.namedItem(button.dataset.term ?? '') as HTMLInputElement).value;
  button.disabled = true;
  status.textContent = 'Asking NCBI…';
  clearFilled();
  try {
    const record = await lookUp(button.dataset.lookUp, term);
    status.textContent = record
      ? fillIn(form, record)
      : `NCBI has no single record for “${term}”. Check it, or type the details yourself.`;
  } catch (error) {
    status.textContent = (error as Error).message;
  }
  button.disabled = false;
}

const button = document.querySelector<HTMLButtonElement>('[data-look-up]');
const status = document.getElementById('look-up-status');
const form = button?.form;
if (button && form && status) {
  button.hidden = false;
  button.addEventListener('click', () => void onLookUp(button, form, status));
}

for (const picker of document.querySelectorAll<HTMLInputElement>('[data-read-into]')) {
  const box = document.getElementById(picker.dataset.readInto ?? '') as HTMLTextAreaElement;
  picker.parentElement?.removeAttribute('hidden');
  picker.addEventListener('change', () => void picker.files?.[0]?.text().then((text) => (box.value = text)));
}
