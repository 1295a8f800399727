// Small behaviours that any page can ask for with a data attribute. Pages work without them.
import { closeWhenLeft } from './lib/dom.js';
import { localTime } from './lib/time.js';

for (const time of document.querySelectorAll<HTMLTimeElement>('time[data-local]')) {
  time.title = time.innerText;
  time.textContent = localTime(time.dateTime);
}

for (const button of document.querySelectorAll<HTMLElement>('[data-back]')) {
  button.hidden = history.length < 2;
  button.addEventListener('click', () => history.back());
}

// On a phone the tabs scroll sideways, and the current one may lie beyond the edge.
for (const current of document.querySelectorAll('.tabs > [aria-current]')) {
  const { left, width } = current.getBoundingClientRect();
  current.parentElement?.scrollBy({ left: left + width / 2 - innerWidth / 2 });
}

// The answer to a form may lead far down the page, to where the form was. Its message must be seen there.
const flash = document.getElementById('flash');
const place = document.getElementById(location.hash.slice(1));
if (flash && place?.matches('main *')) place.before(flash);

/** What came of a form is then read out, and Tab goes on from there. */
function focusOutcome(): void {
  const outcome = document.querySelector<HTMLElement>('#form-error, main .banner.success[role="status"]');
  if (!outcome || document.querySelector('[autofocus], :focus')) return;
  outcome.tabIndex = -1;
  outcome.focus();
}
// Any earlier, and the browser's own move to the fragment would take the focus away again.
addEventListener('load', () => requestAnimationFrame(focusOutcome));

async function copy(button: HTMLElement, source: HTMLElement): Promise<void> {
  getSelection()?.selectAllChildren(source);
  try {
    await navigator.clipboard.writeText(source.innerText);
    button.textContent = 'Copied';
  } catch {
    // There is no clipboard over plain http, other than on localhost.
    button.textContent = 'Selected: now copy it';
  }
}

document.addEventListener('click', ({ target }) => {
  const button =
    target instanceof Element && target.closest<HTMLElement>('[data-copy], [data-opens], [data-closes]');
  if (!button) return;
  const subject = document.getElementById(button.dataset.copy ?? button.dataset.opens ?? '');
  if (subject instanceof HTMLDialogElement) subject.showModal();
  else if (subject) void copy(button, subject);
  else button.closest('dialog')?.close();
});

for (const menu of document.querySelectorAll<HTMLDetailsElement>(
  ':is(header, .section-heading) .export-menu',
))
  closeWhenLeft(menu);

document.addEventListener('submit', (event) => {
  const form = event.target as HTMLFormElement;
  const question = form.dataset.confirm;
  if (question && !confirm(question)) event.preventDefault();
  if (!event.defaultPrevented && form.getAttribute('method') === 'post')
    event.submitter?.classList.add('awaiting');
});

// The Back button can bring a page back just as it was left.
addEventListener('pageshow', () => {
  for (const button of document.querySelectorAll('button.awaiting')) button.classList.remove('awaiting');
});
