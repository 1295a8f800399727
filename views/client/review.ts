import { api } from './lib/api.js';
import { counted } from '../../modules/words/index.js';
import { banner, button, element, fill } from './lib/dom.js';

const MATCHES_SHOWN = 8;

interface Match {
  trait: string;
  promoted: { id: string; path: string; description: string };
  r: number;
  n: number;
  identical: boolean;
}

interface Overlap {
  matches: Match[];
  cutShort: boolean;
}

function tableOf(matches: Match[], submissionPath: string, label: string): HTMLElement {
  const headers = ['Submitted trait', 'Promoted trait', 'Likeness'];
  const rows = matches.map(({ trait, promoted, r, n, identical }) =>
    element(
      'tr',
      {},
      element(
        'th',
        { scope: 'row' },
        element('a', { href: `${submissionPath}/trait?name=${encodeURIComponent(trait)}` }, trait),
      ),
      element('td', {}, element('a', { href: promoted.path }, promoted.id), ' ', promoted.description),
      element(
        'td',
        {},
        `${identical ? 'The same values' : `r = ${r.toFixed(3)}`} in ${counted(n, 'sample')}`,
      ),
    ),
  );
  const head = element(
    'thead',
    {},
    element('tr', {}, ...headers.map((text) => element('th', { scope: 'col' }, text))),
  );
  return element(
    'div',
    { class: 'table-wrap', tabindex: '0', role: 'region', 'aria-label': label },
    element('table', { class: 'review-table' }, head, element('tbody', {}, ...rows)),
  );
}

/** The server's headline was written before the overlap was known. */
function raiseVerdict(): void {
  const verdict = document.querySelector('#verdict.success');
  verdict?.classList.replace('success', 'warning');
  verdict?.querySelector('h2')?.replaceChildren('No errors, but it needs a closer look');
}

async function showOverlap(section: HTMLElement, body: Element, finding: Element): Promise<void> {
  const { overlap: url = '', submission: path = '' } = section.dataset;
  const conclude = (tone: string, text: string): void => {
    finding.className = tone;
    fill(finding, section.hidden ? text : element('a', { href: '#overlap' }, text));
    if (tone === 'warning') raiseVerdict();
  };
  section.hidden = true;
  conclude('', 'Looking for overlap with promoted data…');
  finding.append(element('progress', { 'aria-label': 'Looking for overlap' }));
  try {
    const { matches, cutShort } = await api.get<Overlap>(url);
    if (matches.length === 0) {
      if (cutShort)
        conclude('note', 'No overlap with promoted data was found, but there was too much to compare it all');
      else conclude('success', 'No overlap with promoted data was found');
      return;
    }
    const rest = matches.slice(MATCHES_SHOWN);
    const more = element('summary', {}, `and ${rest.length.toLocaleString('en-GB')} more`);
    fill(
      body,
      tableOf(matches.slice(0, MATCHES_SHOWN), path, 'Overlapping traits'),
      rest.length > 0 &&
        element('details', { class: 'review-more' }, more, tableOf(rest, path, 'More overlapping traits')),
      cutShort && banner('note', 'Not every pair of traits was compared, so there may be more.'),
    );
    section.hidden = false;
    const traits = counted(new Set(matches.map(({ trait }) => trait)).size, 'trait');
    conclude('warning', `${cutShort ? 'At least ' : ''}${traits} the same as promoted data, or nearly so`);
  } catch (error) {
    const again = button('Try again', 'small', () => void showOverlap(section, body, finding));
    fill(body, banner('error', error instanceof Error ? error.message : String(error)), again);
    section.hidden = false;
    conclude('warning', 'Overlap with promoted data could not be checked');
  }
}

/** Commenting and assigning leave the page, and must not cost the curator a half-written reason. */
function keepDraft(reason: HTMLTextAreaElement, form: HTMLFormElement): void {
  const key = `reason ${form.action}`;
  reason.value ||= sessionStorage.getItem(key) ?? '';
  sessionStorage.setItem(key, reason.value);
  reason.addEventListener('input', () => sessionStorage.setItem(key, reason.value));
  form.addEventListener('submit', () => sessionStorage.removeItem(key));
}

const section = document.getElementById('overlap');
const finding = document.getElementById('overlap-finding');
if (section?.lastElementChild && finding) void showOverlap(section, section.lastElementChild, finding);

const reason = document.querySelector<HTMLTextAreaElement>('.review-decision textarea');
if (reason?.form) keepDraft(reason, reason.form);
