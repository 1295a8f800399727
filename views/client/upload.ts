// The forms that upload files. They work without this, but then show no progress and cannot resume.

import { formatBytes } from '../../modules/words/index.js';
import { api } from './lib/api.js';
import { ChosenFiles } from './upload/chosen-files.js';
import { required } from './lib/dom.js';
import { discard, transfer } from './upload/transfer.js';
import { forgetFields, rememberFields, restoreFields } from './upload/typed-fields.js';
import {
  begunUpload,
  mayBe,
  showUnfinished,
  type Unfinished,
  UPLOADS,
  type Uploads,
} from './upload/unfinished.js';

class UploadForm {
  private readonly button = required('form[data-upload] button.primary', HTMLButtonElement);
  private readonly pause = required('#sending button', HTMLButtonElement);
  private readonly sending = required('#sending', HTMLElement);
  private readonly status = required('#sending [role=status]', HTMLElement);
  private readonly amount = required('#sending .hint', HTMLElement);
  private readonly bar = required('#sending progress', HTMLProgressElement);
  private readonly error = required('#upload-error', HTMLElement);
  private readonly chosen = new ChosenFiles((message) => this.complain(message));
  private unfinished: Unfinished[] = [];
  private paused = new AbortController();

  constructor(private readonly form: HTMLFormElement) {}

  start(): void {
    restoreFields(this.form);
    this.form.addEventListener('submit', (event) => {
      event.preventDefault();
      void this.submit();
    });
    this.form.addEventListener('change', () => this.listUnfinished());
    this.pause.addEventListener('click', () => this.paused.abort());
    // The Back button may bring this page back just as it was left.
    addEventListener('pagehide', () => {
      this.paused.abort();
      this.setBusy(false);
      this.sending.hidden = true;
    });
    void this.refresh();
  }

  private async submit(): Promise<void> {
    const signal = (this.paused = new AbortController()).signal;
    rememberFields(this.form);
    this.setBusy(true);
    [this.sending.hidden, this.error.hidden] = [false, true];
    try {
      const ids = await this.send(this.chosen.files, signal);
      this.say('All has arrived. Storing it.');
      this.pause.hidden = true;
      // Details that were corrected during a long upload count.
      const fields = new FormData(this.form);
      for (const id of ids) fields.append('uploads', id);
      // The form has a field called “dataset”, which hides the property of that name.
      const { job } = await api.post<{ job: { id: number } }>(
        this.form.getAttribute('data-upload') ?? '',
        fields,
      );
      forgetFields();
      location.assign(`/jobs/${job.id}`);
    } catch (error) {
      this.setBusy(false);
      if (signal.aborted) this.say('Paused. Upload again to go on from here.');
      else this.complain((error as Error).message);
      this.button.focus();
      await this.refresh();
    }
  }

  private async send(files: File[], signal: AbortSignal): Promise<string[]> {
    const total = files.reduce((sum, file) => sum + file.size, 0);
    const show = (bytes: number): void => {
      this.bar.value = total === 0 ? 1 : bytes / total;
      this.amount.textContent = `${formatBytes(bytes)} of ${formatBytes(total)}`;
    };
    show(0);
    this.say('Uploading. Keep this page open.');
    const { uploads, limitBytes } = await api.get<Uploads>(UPLOADS);
    if (total > limitBytes) {
      throw new Error(
        `The files come to ${formatBytes(total)}, and this server takes ${formatBytes(limitBytes)}. Compress them, or ask an admin to raise the limit.`,
      );
    }
    const ids: string[] = [];
    let done = 0;
    for (const file of files) {
      if (uploads.some((each) => mayBe(file, each)))
        this.say(`Comparing ${file.name} with what has arrived.`);
      const begunId = await begunUpload(file, uploads, signal);
      const onProgress = (bytes: number): void => {
        this.say(`${begunId ? 'Resuming' : 'Uploading'} ${file.name}. Keep this page open.`);
        show(done + bytes);
      };
      const onConnectionLost = (): void =>
        this.say('The connection was lost. The upload will go on when it is back.');
      ids.push(await transfer(file, begunId, { signal, onProgress, onConnectionLost }));
      done += file.size;
    }
    return ids;
  }

  /** The list is a courtesy: the form works without it. */
  private async refresh(): Promise<void> {
    const found = await api.get<Uploads>(UPLOADS).catch(() => undefined);
    this.unfinished = found?.uploads ?? this.unfinished;
    this.listUnfinished();
  }

  private listUnfinished(): void {
    showUnfinished(this.unfinished, this.chosen.files, (id) => {
      discard(id).then(
        () => this.refresh(),
        (error: unknown) => this.complain((error as Error).message),
      );
    });
  }

  private setBusy(busy: boolean): void {
    [this.button.disabled, this.pause.hidden] = [busy, !busy];
    this.chosen.lock(busy);
  }

  /** A screen reader would say the same words again. */
  private say(words: string): void {
    if (this.status.textContent !== words) this.status.textContent = words;
  }

  private complain(message: string): void {
    [this.sending.hidden, this.error.hidden] = [true, false];
    this.error.textContent = message;
  }
}

const form = document.querySelector<HTMLFormElement>('form[data-upload]');
if (form) new UploadForm(form).start();
