import { nameKey } from '../../words/index.js';

/** The entries that share a name, and how far the file at hand has used them up. */
interface Namesakes {
  ids: number[];
  file: number;
  firstFree: number;
}

/** How many namesakes are searched for the same spelling. It keeps a file of one repeated name linear. */
const NEARBY = 16;

/** Joins names across files: the k-th time that a file has a name, it means the k-th entry of that name. */
export class NameIndex {
  private readonly firstIds = new Map<string, number>();
  private readonly namesakes = new Map<string, Namesakes>();

  /** `names` and `lastFiles` are indexed by id, and shared by the indexes that draw on one run of ids. */
  constructor(
    private readonly names: string[],
    private readonly lastFiles: number[],
  ) {}

  /** The entry that this occurrence joins, if there is one left. */
  join(name: string, file: number): number | undefined {
    const key = nameKey(name);
    const group = this.namesakes.get(key);
    const id = group ? this.firstFree(group, name, file) : this.firstIds.get(key);
    if (id === undefined || this.lastFiles[id] === file) return undefined;
    this.lastFiles[id] = file;
    return id;
  }

  /** The newest entry of this name. */
  last(name: string): number | undefined {
    const key = nameKey(name);
    return this.namesakes.get(key)?.ids.at(-1) ?? this.firstIds.get(key);
  }

  add(name: string, file: number): number {
    const id = this.names.push(name) - 1;
    this.lastFiles[id] = file;
    const key = nameKey(name);
    const first = this.firstIds.get(key);
    const group = this.namesakes.get(key);
    if (first === undefined) this.firstIds.set(key === name ? name : key, id);
    else if (group) group.ids.push(id);
    else this.namesakes.set(key, { ids: [first, id], file, firstFree: 0 });
    return id;
  }

  /** The same spelling comes first, so that `Weight` and `weight` are not swapped by a file's order. */
  private firstFree(group: Namesakes, name: string, file: number): number | undefined {
    if (group.file !== file) [group.file, group.firstFree] = [file, 0];
    while (this.lastFiles[group.ids[group.firstFree] ?? -1] === file) group.firstFree++;
    const free = group.ids
      .slice(group.firstFree, group.firstFree + NEARBY)
      .filter((id) => this.lastFiles[id] !== file);
    return free.find((id) => this.names[id] === name) ?? free[0];
  }
}
