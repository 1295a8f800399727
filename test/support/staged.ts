import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from '@jest/globals';
import { buildReport, type CatalogFacts, type Known, type Target } from '../../modules/checks/index.js';
import { applyEdit, type Edit, effortOf, stageFiles } from '../../modules/fixes/index.js';
import { DEFAULT_READING_LIMITS } from '../../modules/formats/index.js';
import { AXES, LAYERS, Staging } from '../../modules/staging/index.js';
import type { Files } from './archives.js';

export type { Files };

export interface StageOptions {
  target?: Partial<Target>;
  /** With this, the checks have a catalog. `members` may be plain names. */
  catalog?: Partial<Omit<CatalogFacts, 'members'>> & {
    members?: (string | CatalogFacts['members'][number])[];
    known?: Known[];
  };
}

const root = mkdtempSync(join(tmpdir(), 'greenroom-staged-'));
afterAll(() => rmSync(root, { recursive: true, force: true }));

export const author = { id: 1, name: 'submitter@example.org' };

/** Tables named for their roles, such as `{ pheno: '…' }`, with a control file that lists them. */
export function bundleOf(tables: Record<string, string>, control: object = {}): Files {
  const listed = Object.fromEntries(Object.keys(tables).map((role) => [role, `${role}.csv`]));
  return {
    'control.json': JSON.stringify({ ...listed, ...control }),
    ...Object.fromEntries(Object.entries(tables).map(([role, text]) => [`${role}.csv`, text])),
  };
}

async function build(files: Files, { target, catalog }: StageOptions, earlier?: Staging) {
  const folder = mkdtempSync(join(root, 'staging-'));
  const inputs = Object.entries(files).map(([name, content], at) => {
    writeFileSync(join(folder, String(at)), content);
    return { name, path: join(folder, String(at)) };
  });
  const [path, scratchDir] = [join(folder, 'staging.sqlite'), join(folder, 'scratch')];
  mkdirSync(scratchDir);
  const { known = [], members = [], ...facts } = catalog ?? {};
  await stageFiles({
    path,
    scratchDir,
    earlier,
    files: inputs,
    limits: DEFAULT_READING_LIMITS,
    target: { kind: 'phenotypes', species: 'mouse', population: 'BXD', confidential: false, ...target },
    catalog: catalog && {
      known: [known],
      facts: {
        ...{ stamp: '', categories: [], assemblies: [], datasetExists: false, ...facts },
        members: members.map((member) =>
          typeof member === 'string' ? { name: member, aliases: [] } : member,
        ),
      },
    },
  });
  return new Staging(path, 'build');
}

/** A real staging file, driven as the server drives one. */
export class Staged {
  constructor(
    public staging: Staging,
    private files: Files,
    private readonly options: StageOptions,
  ) {}

  async edit(edit: Edit) {
    const rereads = effortOf(this.staging, edit) === 'reread';
    const step = applyEdit(this.staging, edit);
    if (rereads) await this.upload({});
    return step;
  }

  fix(...fixes: unknown[]) {
    return this.edit({ action: 'fix', author, fixes });
  }

  undo() {
    return this.edit({ action: 'undo' });
  }

  redo() {
    return this.edit({ action: 'redo' });
  }

  /** Replaces files, and replays the fixes on them. */
  async upload(files: Files) {
    const earlier = this.staging;
    this.files = { ...this.files, ...files };
    this.staging = await build(this.files, this.options, earlier);
    earlier.close();
  }

  report() {
    return buildReport(this.staging);
  }

  issue(rule: string) {
    return this.report().issues.find((issue) => issue.rule === rule);
  }

  /** The codes of the rules that fired with this severity. */
  rules(severity: string) {
    return this.report().issues.flatMap((issue) => (issue.severity === severity ? issue.rule : []));
  }

  takeSuggestion(rule: string, index = 0) {
    return this.fix(...this.issue(rule)!.suggestions[index]!.fixes);
  }

  /** `{ weight: { S1: 21.5 } }`, without the cells that are missing. */
  cells(layer: (typeof LAYERS)[number] = 'value', axis: (typeof AXES)[number] = 'trait') {
    const names = new Map(this.staging.samples.all().map(({ id, name }) => [id, name]));
    return Object.fromEntries(
      Array.from(this.staging.rows(axis), ({ feature, cells }) => [
        feature.name,
        Object.fromEntries(cells[layer].filled().map((id) => [names.get(id), cells[layer].get(id)])),
      ]),
    );
  }

  fields(name: string, axis: (typeof AXES)[number] = 'trait') {
    return Object.fromEntries(this.staging.features.named(axis, name)[0]!.fields);
  }

  /** All the data, as plain values that can be compared. */
  snapshot() {
    const { staging } = this;
    const plain = <Subject extends { fields: Map<string, string> }>(subject: Subject) => ({
      ...subject,
      fields: Object.fromEntries(subject.fields),
    });
    return {
      samples: staging.samples.all().map(plain),
      settings: staging.connection.sql('SELECT * FROM setting').all(),
      features: AXES.flatMap((axis) =>
        Array.from(staging.rows(axis), ({ feature, cells }) => ({
          ...plain(feature),
          cells: LAYERS.map((layer) => cells[layer].filled().map((id) => [id, cells[layer].get(id)])),
        })),
      ),
    };
  }
}

export async function stage(files: Files, options: StageOptions = {}) {
  return new Staged(await build(files, options), files, options);
}
