import type { Role } from '../formats/index.js';
import type { Axis, Feature, Layer, Place, Sample, StagedFile } from './model.js';

/** A physical line and a field, both from 1. */
export interface Location {
  file?: string;
  line?: number;
  column?: number;
}

const ROLES_OF_LAYER: Record<Axis, Record<Layer, readonly Role[]>> = {
  trait: { value: ['pheno'], se: ['phenose', 'pheno'], n: ['phenonum', 'pheno'] },
  marker: { value: ['geno', 'founder_geno'], se: [], n: [] },
};
const METADATA_ROLES: readonly Role[] = ['phenocovar', 'gmap', 'pmap', 'covar'];

/** `pheno.csv, line 7, column 3`. */
export function describeLocation({ file, line, column }: Location): string {
  return [file, line && `line ${line}`, column && `column ${column}`].filter(Boolean).join(', ');
}

/** Traces staged data back to the uploaded files. */
export class Locator {
  private readonly files: Map<number, StagedFile>;

  constructor(files: readonly StagedFile[]) {
    this.files = new Map(files.map((file) => [file.id, file]));
  }

  /** Empty for a cell that no file has, such as one that a fix added. */
  cell(feature: Feature, sample: Sample, layer: Layer): Location {
    for (const role of ROLES_OF_LAYER[feature.axis][layer]) {
      for (const [file, featureAt] of this.placed(feature.places)) {
        const sampleAt = sample.places.find(([id]) => id === file.id)?.[1];
        if (file.role !== role || sampleAt === undefined) continue;
        // GeneNetwork's download of one trait has a column for each layer.
        const ownColumn = file.fieldColumns.find(([field]) => field === layer)?.[1];
        if (role === 'pheno' && layer !== 'value' && ownColumn === undefined) continue;
        return file.transposed
          ? { file: file.name, line: featureAt, column: sampleAt }
          : { file: file.name, line: sampleAt, column: ownColumn ?? featureAt };
      }
    }
    return {};
  }

  /** Where a field is. If no file has it, the row where it belongs, or else the subject's name. */
  field(subject: Feature | Sample, field: string): Location {
    const rows = this.placed(subject.places).filter(([file]) => this.isRow(subject, file));
    for (const [file, line] of rows) {
      const column = file.fieldColumns.find(([name]) => name === field)?.[1];
      if (column !== undefined) return { file: file.name, line, column };
    }
    const described = rows.find(([file]) => METADATA_ROLES.includes(file.role));
    return described ? this.nameIn(subject, ...described) : this.name(subject);
  }

  name(subject: Feature | Sample): Location {
    const first = this.placed(subject.places)[0];
    return first ? this.nameIn(subject, ...first) : {};
  }

  private nameIn(subject: Feature | Sample, file: StagedFile, position: number): Location {
    return this.isRow(subject, file)
      ? { file: file.name, line: position, column: file.readAs.skipColumns + 1 }
      : { file: file.name, line: file.headerLine, column: position };
  }

  private isRow(subject: Feature | Sample, file: StagedFile): boolean {
    return METADATA_ROLES.includes(file.role) || file.transposed === 'axis' in subject;
  }

  private placed(places: readonly Place[]): [StagedFile, number][] {
    return places.flatMap(([id, position]) => {
      const file = this.files.get(id);
      return file ? [[file, position] as [StagedFile, number]] : [];
    });
  }
}
