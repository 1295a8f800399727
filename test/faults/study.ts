import { expect } from '@jest/globals';
import type { Client } from '../support/greenroom.js';
import { seededRandom } from '../support/made-up.js';
import { formOf, tidyRows } from '../support/submissions.js';
import { until } from '../support/until.js';
import type { Site } from './site.js';
import { PHENOTYPES } from './study-kinds.js';

/** Several batches of a promotion, and enough cells that a fix of most of them is a job. */
export const LARGE = { traits: 1100, samples: ['S1', 'S2', 'S3'] };

let studies = 0;

/** A submission, beside what it must hold after the requests that were made. No method waits for a job. */
export class Study {
  id = 0;
  revision = 0;
  readonly species;
  private readonly random = seededRandom(++studies);
  private readonly kind;
  private readonly traits;
  private readonly samples;
  private readonly uploaded = new Map<string, number>();
  private readonly fixed = new Map<string, number>();
  private steps = 0;

  constructor(
    private readonly site: Site,
    { kind = PHENOTYPES, traits = 2, samples = ['S1', 'S2', 'S3'], species = `species${studies}` } = {},
  ) {
    this.kind = kind;
    this.species = species;
    this.samples = samples;
    this.traits = Array.from({ length: traits }, (_, at) => `study${studies}trait${at}`);
    for (const cell of this.cells) this.uploaded.set(cell, this.newValue());
  }

  get path() {
    return `/api/v1/submissions/${this.id}`;
  }

  async upload() {
    const { kind, species } = this;
    const files = { ...kind.otherFiles(this.traits), [kind.valuesFile]: this.table() };
    const fields = { title: 'A made-up study', kind: kind.name, species, population: 'F2', ...kind.fields };
    const { status, body } = await this.site.submitter.post('/api/v1/submissions', formOf(fields, files));
    expect(status).toBe(202);
    [this.id, this.revision] = [body.id, 1];
  }

  /** Corrects a cell that no fix has touched, so that the fixes are replayed. */
  async uploadAgain() {
    this.uploaded.set(this.cells.at(-1)!, this.newValue());
    const form = formOf({ revision: this.revision++ }, { [this.kind.valuesFile]: this.table() });
    expect((await this.site.submitter.post(`${this.path}/files`, form)).status).toBe(202);
  }

  async fix(cellCount = 1) {
    return (await this.fixThrough([this.site.submitter], cellCount))[0]!;
  }

  /** Sends the same fix through each client at once. */
  fixThrough(clients: Client[], cellCount = 1) {
    const fixes = this.cells.slice(0, cellCount).map((cell) => {
      const [trait, sample] = cell.split(' ');
      const value = this.newValue();
      this.fixed.set(cell, value);
      return { type: 'set-value', trait, sample, value };
    });
    this.steps++;
    const body = { revision: this.revision++, fixes };
    return Promise.all(clients.map((client) => client.post(`${this.path}/fixes`, body)));
  }

  async fixMost() {
    expect((await this.fix(3000)).status).toBe(202);
  }

  async submit() {
    expect((await this.post(this.site.submitter, 'submit')).status).toBe(200);
  }

  approve(curator = this.site.curator) {
    return this.post(curator, 'approve', { confirmNew: true });
  }

  withdraw() {
    return this.post(this.site.submitter, 'withdraw');
  }

  retract() {
    return this.post(this.site.curator, 'retract', { reason: 'The scales were wrong.' });
  }

  async bringToReview() {
    await this.upload();
    await this.expectWhole('draft');
    await this.submit();
    return this;
  }

  /** The check after every fault: at rest in that state, with every fix once, and promoted wholly or not at all. */
  async expectWhole(state: 'draft' | 'in-review' | 'promoted' | 'retracted') {
    const { site, id, revision } = this;
    await until(async () => {
      const sql = "SELECT id FROM gr_job WHERE submissionId = ? AND state IN ('queued', 'running')";
      return (await site.select('workflow', sql, id)).length === 0;
    });
    const { body } = await site.submitter.get(this.path);
    expect([body.job, body.failure]).toEqual([undefined, undefined]);
    expect(body).toMatchObject({ state, revision, errors: 0 });

    const values = Object.fromEntries([...this.uploaded, ...this.fixed]);
    expect(await this.exported(site.submitter, this.path)).toEqual(values);
    expect((await site.submitter.get(`${this.path}/history`)).body.steps).toHaveLength(this.steps);

    const events = await site.select(
      'workflow',
      'SELECT type, actorId FROM gr_event WHERE submissionId = ?',
      id,
    );
    const actors = (wanted: string) =>
      events.filter(({ type }) => type === wanted).map(({ actorId }) => actorId);
    const receipts = ['promoted', 'retracted'].includes(state) ? 1 : 0;
    expect(actors('fix')).toEqual(Array(this.steps).fill(site.submitter.id));
    expect(actors('promoted')).toHaveLength(receipts);
    expect(actors('retract')).toHaveLength(state === 'retracted' ? 1 : 0);

    const share = state === 'promoted' ? 1 : 0;
    expect(await this.inMain()).toEqual({
      receipts,
      traits: share * this.traits.length,
      cells: share * this.cells.length,
    });
    if (state === 'promoted') {
      const population = `/api/v1/species/${this.species}/populations/F2/${this.kind.promotedPath}`;
      expect(await this.exported(site.curator, population)).toEqual(values);
    }
  }

  /** One statement, so that it sees one moment of the main database. */
  async inMain() {
    const { traitTable, valueTable, sameTrait } = this.kind;
    const sql = `SELECT
      (SELECT count(*) FROM Receipt WHERE SubmissionId = ?) AS receipts,
      (SELECT count(*) FROM ${traitTable} WHERE ReceiptId = ?) AS traits,
      (SELECT count(*) FROM ${valueTable} d JOIN Species s ON s.Id = d.SpeciesId AND s.Name = ?
        LEFT JOIN ${traitTable} x ON x.SpeciesId = d.SpeciesId AND x.PopulationId = d.PopulationId AND ${sameTrait}
        WHERE x.ReceiptId IS NULL OR x.ReceiptId = ?) AS cells`;
    const [counts] = await this.site.select('main', sql, this.id, this.id, this.species, this.id);
    return { ...counts };
  }

  private get cells() {
    return this.traits.flatMap((trait) => this.samples.map((sample) => `${trait} ${sample}`));
  }

  private newValue() {
    return Math.round(10_000 + 10_000 * this.random()) / 1000;
  }

  private table() {
    const { traitsInRows } = this.kind;
    const [rows, columns] = traitsInRows ? [this.traits, this.samples] : [this.samples, this.traits];
    const cell = (row: string, column: string) =>
      this.uploaded.get(traitsInRows ? `${row} ${column}` : `${column} ${row}`);
    return [['id', ...columns], ...rows.map((row) => [row, ...columns.map((column) => cell(row, column))])]
      .map((fields) => `${fields.join(',')}\n`)
      .join('');
  }

  private post(client: Client, action: string, more = {}) {
    return client.post(`${this.path}/${action}`, { revision: this.revision, ...more });
  }

  private async exported(client: Client, path: string) {
    const own = new Set(this.traits);
    const rows = tidyRows((await client.get(`${path}/export?format=tidy`)).text).filter(({ trait }) =>
      own.has(trait!),
    );
    expect(rows).toHaveLength(this.uploaded.size);
    return Object.fromEntries(rows.map(({ trait, sample, value }) => [`${trait} ${sample}`, Number(value)]));
  }
}
