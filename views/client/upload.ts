// The forms that upload files. They work without this, but then show no progress.

import { csrfToken } from './lib/page.js';

function element<Type extends Element>(selector: string, type: new () => Type): Type {
  const found = document.querySelector(selector);
  if (found instanceof type) return found;
  throw new Error(`The page has no ${selector}.`);
}

/** Staying on the page keeps the chosen files after an error. `fetch` cannot report an upload's progress. */
function upload(form: HTMLFormElement, button: HTMLButtonElement): void {
  const [sending, error] = [element('#sending', HTMLElement), element('#upload-error', HTMLElement)];
  const [status, bar] = [
    element('#sending span', HTMLElement),
    element('#sending progress', HTMLProgressElement),
  ];
  const request = new XMLHttpRequest();
  // The form has a field called “dataset”, which hides the property of that name.
  request.open('POST', form.getAttribute('data-upload') ?? '');
  request.responseType = 'json';
  request.setRequestHeader('X-CSRF-Token', csrfToken());
  request.upload.addEventListener('progress', ({ loaded, total }) => {
    if (total > 0) bar.value = loaded / total;
  });
  request.addEventListener('loadend', () => {
    const reply = request.response as { job?: { id: number }; detail?: string } | null;
    if (reply?.job && request.status === 202) {
      // The Back button may bring this page back just as it was left.
      addEventListener('pagehide', () => ([button.disabled, sending.hidden] = [false, true]), { once: true });
      location.assign(`/jobs/${reply.job.id}`);
      return;
    }
    [button.disabled, sending.hidden, error.hidden] = [false, true, false];
    error.textContent = reply?.detail ?? failure(request.status);
    button.focus();
  });
  [button.disabled, sending.hidden, error.hidden] = [true, false, true];
  status.textContent = 'Uploading. Keep this page open.';
  request.send(new FormData(form));
}

function failure(status: number): string {
  if (status === 0)
    return 'The upload did not arrive. Check your connection, choose the files again if you have changed them, and try again.';
  return status === 413
    ? 'The upload is larger than this server takes.'
    : `The server answered ${status}. Try again.`;
}

const form = document.querySelector<HTMLFormElement>('form[data-upload]');
form?.addEventListener('submit', (event) => {
  event.preventDefault();
  upload(form, element('form[data-upload] button', HTMLButtonElement));
});
