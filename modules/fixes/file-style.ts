import type { DecimalMark } from '../formats/index.js';
import { type Editor, type Feature, type Layer, Locator } from '../staging/index.js';

type MarkAt = (feature: Feature, sampleId: number, layer: Layer) => DecimalMark | undefined;

/** Tells the decimal mark of the file that a cell came from, or nothing if the file left it in doubt. */
export function decimalMarks(editor: Editor): MarkAt {
  const files = editor.staging.sources.files();
  const locator = new Locator(files);
  const inDoubt = new Set(
    editor.staging.sources
      .problems()
      .flatMap(({ rule, file }) => (rule === 'file.decimal-mark' ? (file ?? []) : [])),
  );
  return (feature, sampleId, layer) => {
    const sample = editor.sample(sampleId);
    const name = sample && locator.cell(feature, sample, layer).file;
    if (name !== undefined && inDoubt.has(name)) return undefined;
    return files.find((file) => file.name === name)?.readAs.decimalMark === ',' ? ',' : '.';
  };
}
