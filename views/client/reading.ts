// The server draws the preview, and with it the form that applies just what was previewed. This keeps both current.
import { banner, fill } from './lib/dom.js';

const TYPING_PAUSE_MS = 150;

let request: AbortController | undefined;

async function fetchPage(address: string, signal: AbortSignal): Promise<Document> {
  const response = await fetch(address, { signal });
  return new DOMParser().parseFromString(await response.text(), 'text/html');
}

/** One option can change what the others come to, as a separator changes the header line. */
function copyDefaults(form: HTMLFormElement, page: Document): void {
  for (const control of form.querySelectorAll('[id]')) {
    const fresh = page.getElementById(control.id);
    if (control instanceof HTMLInputElement) control.placeholder = fresh?.getAttribute('placeholder') ?? '';
    else if (control.firstElementChild)
      control.firstElementChild.textContent = fresh?.firstElementChild?.textContent ?? '';
  }
}

async function refresh(
  form: HTMLFormElement,
  preview: HTMLElement,
  status: HTMLElement,
  signal: AbortSignal,
): Promise<void> {
  const given = [...new FormData(form)].flatMap(([key, value]) =>
    typeof value === 'string' && value ? [[key, value]] : [],
  );
  const address = `${form.action}?${new URLSearchParams(given)}`;
  const page = form.reportValidity() ? await fetchPage(address, signal).catch(() => undefined) : undefined;
  if (signal.aborted) return;
  const fresh = page?.getElementById(preview.id);
  if (page && fresh) {
    fill(preview, ...fresh.childNodes);
    copyDefaults(form, page);
    // A reload then keeps what was chosen.
    history.replaceState(null, '', address);
  } else {
    const advice = form.checkValidity()
      ? 'Check your connection, or reload the page.'
      : 'Correct the option first.';
    fill(preview, banner('warning', `There is no preview. ${advice}`));
  }
  status.textContent = (preview.querySelector('[data-summary]') ?? preview).textContent;
  preview.ariaBusy = 'false';
}

const form = document.querySelector<HTMLFormElement>('#reading-options');
const preview = document.getElementById('reading-preview');
const status = document.getElementById('reading-status');
if (form && preview && status) {
  for (const button of form.querySelectorAll('button')) button.hidden = true;
  form.addEventListener('input', () => {
    request?.abort();
    const { signal } = (request = new AbortController());
    preview.ariaBusy = 'true';
    for (const button of preview.querySelectorAll('button')) button.disabled = true;
    setTimeout(() => void refresh(form, preview, status, signal), TYPING_PAUSE_MS);
  });
}
