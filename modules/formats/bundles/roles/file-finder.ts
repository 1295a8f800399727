import { posix } from 'node:path';
import { nameKey } from '../../../words/index.js';
import { baseKey, pathKey, type FoundFile } from '../found-file.js';
import { isUrl } from '../url.js';

/** Letters outside ASCII are what a ZIP in an unknown code page garbles. */
const asciiKey = (path: string): string => pathKey(path).replace(/[^ -~]+/g, '?');
const exactKey = (path: string): string => path.normalize('NFC');

/** Finds the file that a control file means, by ever looser matches, each of which must be unambiguous. */
export class FileFinder {
  private readonly indexes = new Map<(path: string) => string, Map<string, FoundFile[]>>();
  private readonly listedBases = new Map<string, Set<string>>();
  private readonly listedPaths: Set<string>;

  /** `paths` are all that the control file lists, from the top of the bundle. */
  constructor(
    private readonly files: readonly FoundFile[],
    private readonly control: FoundFile,
    paths: readonly string[],
  ) {
    this.listedPaths = new Set(paths.map(exactKey));
    for (const path of paths) {
      this.listedBases.set(
        baseKey(path),
        (this.listedBases.get(baseKey(path)) ?? new Set<string>()).add(pathKey(path)),
      );
    }
  }

  /** One file, or all the sheets of one workbook. `exact` is false if the match deserves a note. */
  find(path: string): { files: FoundFile[]; exact: boolean } | undefined {
    const exact = this.lookUp(exactKey, path);
    if (exact.length > 0) return { files: exact, exact: true };
    if (isUrl(path)) return undefined;

    const garbled = this.lookUp(asciiKey, path).filter(
      ({ loose, location }) => !loose && !this.listedPaths.has(exactKey(location)),
    );
    // Loose files have no folders. One cannot stand for both a/geno.csv and b/geno.csv.
    const byBase = this.listedBases.get(baseKey(path))?.size === 1 ? this.lookUp(baseKey, path) : [];
    const files = [
      this.lookUp(pathKey, path),
      byBase.filter(({ loose }) => loose || this.control.loose),
      garbled,
    ].find((matches) => new Set(matches.map(({ location }) => location)).size === 1);
    const [first] = files ?? [];
    return (
      files &&
      first && { files, exact: posix.basename(exactKey(first.location)) === posix.basename(exactKey(path)) }
    );
  }

  private lookUp(keyOf: (path: string) => string, path: string): FoundFile[] {
    let index = this.indexes.get(keyOf);
    if (!index) {
      index = new Map();
      for (const file of this.files) {
        const key = keyOf(file.location);
        index.set(key, [...(index.get(key) ?? []), file]);
      }
      this.indexes.set(keyOf, index);
    }
    return index.get(keyOf(path)) ?? [];
  }
}

/** `study.xlsx#Values` as the workbook and its sheet. */
export function splitSheet(name: string): { fileName: string; sheetKey?: string } {
  const [, fileName, sheet] = /^(.*?\.xls[xm])#(.+)$/i.exec(name) ?? [];
  return fileName && sheet ? { fileName, sheetKey: nameKey(sheet) } : { fileName: name };
}
