import { formatBytes } from '../../../modules/words/index.js';
import { required } from '../lib/dom.js';
import { fileRow } from './file-row.js';

/** The file input, with a list of what it holds. Files that are dropped anywhere on the page join them. */
export class ChosenFiles {
  private readonly input = required('#files', HTMLInputElement);
  private readonly list = required('#chosen-files', HTMLElement);

  constructor(private readonly complain: (message: string) => void) {
    this.input.addEventListener('change', () => this.show());
    addEventListener('pageshow', () => this.show());
    for (const type of ['dragover', 'dragleave', 'drop'] as const) {
      document.addEventListener(type, (event) => this.onDrag(event));
    }
    this.show();
  }

  get files(): File[] {
    return Array.from(this.input.files ?? []);
  }

  lock(locked: boolean): void {
    this.input.disabled = locked;
    for (const button of this.list.querySelectorAll('button')) button.disabled = locked;
  }

  private onDrag(event: DragEvent): void {
    const dragged = event.dataTransfer;
    if (!dragged?.types.includes('Files')) return;
    // The browser would otherwise leave the page to show the file.
    event.preventDefault();
    this.input.classList.toggle('dragged-over', event.type === 'dragover' && !this.input.disabled);
    if (event.type !== 'drop' || this.input.disabled) return;
    if (Array.from(dragged.items).some((item) => item.webkitGetAsEntry()?.isDirectory)) {
      this.complain('A folder cannot be uploaded. Drop the files that are in it, or a ZIP of it.');
      return;
    }
    const dropped = Array.from(dragged.files);
    this.choose([
      ...this.files.filter(({ name }) => !dropped.some((file) => file.name === name)),
      ...dropped,
    ]);
  }

  private choose(files: File[]): void {
    const chosen = new DataTransfer();
    for (const file of files) chosen.items.add(file);
    this.input.files = chosen.files;
    this.input.dispatchEvent(new Event('change', { bubbles: true }));
  }

  private show(): void {
    const rows = this.files.map((file, at) =>
      fileRow(file.name, formatBytes(file.size), 'Remove', () => {
        this.choose(this.files.filter((_, other) => other !== at));
        this.input.focus();
      }),
    );
    this.list.replaceChildren(...rows);
    this.list.hidden = rows.length === 0;
  }
}
