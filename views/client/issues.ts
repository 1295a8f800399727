// The issues page works without this. It adds the tools, and a preview beside each suggestion.
import { ApiError } from './lib/api.js';
import { banner, button, element, fill } from './lib/dom.js';
import { toolsMenu } from './tools/index.js';
import { fetchPreview, previewParts } from './tools/preview.js';

function addPreviews(form: HTMLFormElement, submissionId: number, revision: number): void {
  const panel = element('div', { class: 'tool-preview', role: 'status' });
  // The form can have a field named “after”, which hides the method of that name.
  form.insertAdjacentElement('afterend', panel);
  let request = new AbortController();

  const show = async (suggestion: HTMLButtonElement, signal: AbortSignal): Promise<void> => {
    fill(panel, element('p', { class: 'muted' }, 'Working out what would change…'));
    try {
      const preview = await fetchPreview(submissionId, revision, JSON.parse(suggestion.value), signal);
      signal.throwIfAborted();
      fill(
        panel,
        ...previewParts(preview),
        button('Apply', 'small primary', () => suggestion.click()),
      );
    } catch (error) {
      if (signal.aborted) return;
      if (!(error instanceof ApiError)) throw error;
      fill(panel, banner('warning', error.message));
    }
  };

  for (const suggestion of form.querySelectorAll<HTMLButtonElement>('button[name="fixes"]')) {
    const toggle = button('Preview', 'small quiet', () => {
      const opens = toggle.ariaExpanded !== 'true';
      request.abort();
      request = new AbortController();
      for (const each of form.querySelectorAll('[aria-expanded]'))
        each.ariaExpanded = String(opens && each === toggle);
      if (opens) void show(suggestion, request.signal);
      else fill(panel);
    });
    toggle.ariaExpanded = 'false';
    toggle.ariaLabel = `Preview: ${suggestion.textContent}`;
    const pair = element('span', { class: 'suggestion' });
    suggestion.replaceWith(pair);
    pair.append(suggestion, toggle);
  }
}

const slot = document.getElementById('tools');
if (slot) {
  const [submissionId, revision] = [Number(slot.dataset.submission), Number(slot.dataset.revision)];
  // This page may be the answer to a refused form, which a reload must not send again.
  history.replaceState(null, '', `${slot.dataset.page ?? ''}${location.hash}`);
  slot.append(
    toolsMenu({
      submissionId,
      revision: () => revision,
      selection: () => ({ traits: [], markers: [], samples: [] }),
      onApplied: () => {
        history.replaceState(null, '', '#tools');
        location.reload();
      },
    }),
  );
  if (location.hash === '#tools') addEventListener('load', () => slot.querySelector('summary')?.focus());
  for (const form of document.querySelectorAll<HTMLFormElement>('form[data-suggestions]')) {
    addPreviews(form, submissionId, revision);
  }
}
