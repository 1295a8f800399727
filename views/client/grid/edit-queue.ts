import { ApiError } from '../lib/api.js';
import { isStale } from '../tools/index.js';
import { announce, messageOf, notify } from './notices.js';

export interface QueuedEdit {
  /** What it is, for a list of what was not saved. */
  description: string;
  /** Resolves to false if the edits that wait behind it no longer mean what they meant. */
  send(): Promise<boolean>;
  settle?(saved: boolean): void;
}

export interface QueueListener {
  /** The data is no longer what these edits were made on. */
  overtaken(unsaved: string[]): Promise<void>;
  drained(): void;
}

function mayPass(error: unknown): boolean {
  return error instanceof ApiError && (error.status === 0 || error.status === 401 || error.status >= 502);
}

/** Sends edits one at a time, in order, each at the revision that the one before it made. */
export class EditQueue {
  private readonly waiting: QueuedEdit[] = [];
  private running = Promise.resolve();

  constructor(private readonly listener: QueueListener) {
    addEventListener('beforeunload', (event) => {
      if (this.busy) event.preventDefault();
    });
  }

  get busy(): boolean {
    return this.waiting.length > 0;
  }

  /** Resolves when nothing is waiting. */
  idle(): Promise<void> {
    return this.running;
  }

  add(edit: QueuedEdit): void {
    if (this.waiting.push(edit) === 1) this.running = this.run();
  }

  private async run(): Promise<void> {
    let allSaved = true;
    for (let [edit] = this.waiting; edit; [edit] = this.waiting) {
      announce('Saving…');
      try {
        const stillValid = await edit.send();
        this.waiting.shift()?.settle?.(true);
        if (!stillValid && this.busy) {
          await this.abandon();
          return;
        }
      } catch (error) {
        if (isStale(error)) return this.abandon();
        if (mayPass(error)) await this.pause(error);
        else {
          allSaved = false;
          this.waiting.shift()?.settle?.(false);
          notify('error', messageOf(error));
        }
      }
    }
    announce(allSaved ? 'Saved' : 'Not saved');
    this.listener.drained();
  }

  private pause(error: unknown): Promise<void> {
    announce('Not saved yet');
    return new Promise((run) => {
      notify('warning', `${messageOf(error)} Your edits are kept while this page stays open.`, {
        action: { label: 'Try again', run },
      });
    });
  }

  private abandon(): Promise<void> {
    const unsaved = this.waiting.splice(0);
    for (const edit of unsaved) edit.settle?.(false);
    announce('Not saved');
    return this.listener.overtaken(unsaved.map(({ description }) => description));
  }
}
