// While a job works on a submission, its pages bring themselves up to date when the job ends.
import { byId, element, fill } from './lib/dom.js';

const POLL_MS = 2000;

const box = byId('working');
const page = box.dataset.page ?? '';

// A page that answers a refused form holds what was typed, and reloading it would send the form again.
let holdsInput = document.querySelector('#form-error') !== null;
document.addEventListener('input', () => (holdsInput = true));

/** A preview link has no API to ask, and an analyst may not see the job, but each can read the first page. */
async function isWorking(): Promise<boolean> {
  const reply = await fetch(page);
  if (reply.status >= 500) return true;
  return new DOMParser().parseFromString(await reply.text(), 'text/html').querySelector('#working') !== null;
}

async function follow(): Promise<void> {
  if (await isWorking().catch(() => true)) setTimeout(() => void follow(), POLL_MS);
  else if (holdsInput) fill(box, 'That has now ended. ', element('a', { href: page }, 'See where it stands'));
  else location.reload();
}

setTimeout(() => void follow(), POLL_MS);
