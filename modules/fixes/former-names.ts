import type { Editor } from '../staging/index.js';
import { nameKey } from '../words/index.js';
import type { Subject } from './subjects.js';

/** The names that the files gave to what fixes have changed since. Samples and features are kept apart. */
export class FormerNames {
  private static readonly ofStep = new WeakMap<Editor, Partial<Record<'feature' | 'sample', FormerNames>>>();
  private readonly known = new Set<number>();
  private readonly ids = new Map<string, number>();

  private constructor(
    private readonly editor: Editor,
    private readonly type: 'feature' | 'sample',
  ) {
    for (const [id, name] of editor.staging.journal.namesAsRead(type)) this.keep({ id, name });
  }

  /** The journal is read once in a step, which may have thousands of renames. */
  static of(editor: Editor, subject: Subject): FormerNames {
    const type = 'axis' in subject ? 'feature' : 'sample';
    const made = FormerNames.ofStep.get(editor) ?? {};
    FormerNames.ofStep.set(editor, made);
    return (made[type] ??= new FormerNames(editor, type));
  }

  /** Call it before a rename. */
  keep({ id, name }: Pick<Subject, 'id' | 'name'>): void {
    if (this.known.has(id)) return;
    this.known.add(id);
    this.ids.set(nameKey(name), id);
  }

  /** Whether the files have this name for another one, which is still there. */
  belongedToAnother(name: string, subject: Subject): boolean {
    const id = this.ids.get(nameKey(name));
    if (id === undefined || id === subject.id) return false;
    return (
      (this.type === 'sample' ? this.editor.sample(id) : this.editor.staging.features.get(id)) !== undefined
    );
  }
}
