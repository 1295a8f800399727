import 'reflect-metadata';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe } from '@jest/globals';
import type { Actor } from '../../modules/web/index.js';
import {
  AttributeService,
  catalogFeature,
  DatasetService,
  CatalogService,
  CatalogViewService,
  PhenotypeService,
} from '../../modules/catalog/index.js';
import type { Target } from '../../modules/checks/index.js';
import { MainStore, openSources } from '../../modules/database/index.js';
import { type PromotionRequest, PromotionService } from '../../modules/promotion/promotion.service.js';
import { Settings } from '../../modules/settings/index.js';
import { type Cell, emptyCells, LAYERS, type Sample, Staging } from '../../modules/staging/index.js';
import { type MariaDb, MARIADB_PROGRAMS, startMariaDb } from '../support/mariadb.js';
import { describeWith } from '../support/programs.js';

export const OWNER: Actor = { id: 1, email: 'owner@example.org', name: 'Owner', role: 'submitter' };
export const STRANGER: Actor = { id: 2, email: 'other@example.org', name: 'Other', role: 'submitter' };
export const CURATOR: Actor = { id: 3, email: 'curator@example.org', name: 'Curator', role: 'curator' };

/** Cells are in the order of the samples. */
interface TraitInput {
  name: string;
  value: Cell[];
  se?: Cell[];
  n?: Cell[];
  fields?: Record<string, string>;
  inData?: boolean;
}

export interface Staged {
  samples: (string | Partial<Sample>)[];
  traits: TraitInput[];
}

function stage(path: string, { samples, traits }: Staged) {
  const staging = new Staging(path, 'build');
  staging.transaction(() => {
    staging.meta.set('bundle', { kind: 'phenotypes', entries: [] } as any);
    staging.meta.set('revision', 1);
    samples.forEach((sample, id) => {
      const given = typeof sample === 'string' ? { name: sample } : sample;
      staging.samples.put({
        id,
        name: '',
        founder: false,
        parts: ['traits'],
        fields: new Map(),
        places: [],
        ...given,
      });
    });
    traits.forEach((trait, at) => {
      const { name, inData = true } = trait;
      const fields = new Map(Object.entries({ description: `About ${name}`, units: 'g', ...trait.fields }));
      staging.features.put({ id: at + 1, axis: 'trait', name, inData, described: true, fields, places: [] });
      const cells = emptyCells();
      for (const layer of LAYERS) trait[layer]?.forEach((cell, id) => cells[layer].set(id, cell));
      staging.cells.put(at + 1, cells);
    });
  });
  return staging;
}

/** The main database with its services, and staging files filled directly. */
export class MainDatabase {
  store!: MainStore;
  server?: MariaDb;
  private folder = '';
  private readonly stagings: Staging[] = [];

  get catalog() {
    return new CatalogService(this.store);
  }
  get views() {
    return new CatalogViewService(this.store);
  }
  get phenotypes() {
    return new PhenotypeService(this.store);
  }
  get datasets() {
    return new DatasetService(this.store);
  }
  get attributes() {
    return new AttributeService(this.store);
  }
  get promotions() {
    return new PromotionService(this.store);
  }

  /** With `env`, it opens the database of a running Greenroom. */
  async open({ server, env }: { server?: MariaDb; env?: Record<string, string> } = {}) {
    this.server = server;
    this.folder = mkdtempSync(join(tmpdir(), 'greenroom-main-'));
    const settings = new Settings({ GREENROOM_DATA_DIR: this.folder, DATABASE_URL: server?.url, ...env });
    this.store = new MainStore(await openSources(settings, 'main', catalogFeature.mainEntities!));
  }

  async close() {
    for (const staging of this.stagings) staging.close();
    await this.store.onApplicationShutdown();
    await this.server?.stop();
    rmSync(this.folder, { recursive: true });
  }

  query(sql: string, values: unknown[] = []) {
    return this.store.reader.query<any[]>(sql, values);
  }

  change(sql: string) {
    return this.store.transaction((transaction) => transaction.query(sql));
  }

  /** An approved submission. Its species is a mouse unless the target says otherwise. */
  submission(target: Partial<Target> & { population: string }, staged: Staged, ownerId = OWNER.id) {
    return this.approved(target, stage(join(this.folder, `${this.stagings.length}.sqlite`), staged), ownerId);
  }

  /** The same for a staging file at revision 1, which is closed with the database. */
  approved(target: Partial<Target> & { population: string }, staging: Staging, ownerId = OWNER.id) {
    // Well clear of the ids that a running Greenroom gives.
    const submissionId = 9000 + this.stagings.length;
    this.stagings.push(staging);
    const request: PromotionRequest = {
      submissionId,
      revision: 1,
      jobId: submissionId,
      title: `Study ${submissionId}`,
      ownerId,
      approverId: CURATOR.id,
      target: { kind: 'phenotypes', species: 'mouse', confidential: false, ...target },
    };
    const promote = (changes: Partial<PromotionRequest> = {}) =>
      this.promotions.promote(staging, { ...request, ...changes });
    return { staging, request, promote };
  }

  async exported(population: string, actor = CURATOR, species = 'mouse') {
    const rows = [];
    for await (const batch of await this.phenotypes.tidyRows(actor, { species, population }))
      rows.push(...batch);
    return rows;
  }

  /** How many rows each table that a promotion can write to has. */
  async sizes() {
    const tables =
      'Species InbredSet Strain StrainXRef Receipt Publication PublishFreeze Phenotype PublishXRef PublishReuse PublishData PublishSE NStrain ' +
      'ReceiptDifference CaseAttribute CaseAttributeXRef Assembly Chromosome Geno GenoPosition GenoFreeze GenoXRef GenoData ' +
      'GeneChip Tissue ProbeSet ProbeFreeze ProbeSetFreeze ProbeSetXRef ProbeSetData';
    const counts = tables.split(' ').map((table) => `(SELECT count(*) FROM ${table}) AS ${table}`);
    return (await this.query(`SELECT ${counts.join(', ')}`))[0];
  }
}

export function describeOnSqlite(name: string, suite: (main: MainDatabase) => void) {
  describe(`${name} on SQLite`, () => {
    const main = new MainDatabase();
    beforeAll(() => main.open());
    afterAll(() => main.close());
    suite(main);
  });
}

export function describeOnMariaDb(name: string, args: string[], suite: (main: MainDatabase) => void) {
  describeWith(MARIADB_PROGRAMS, [name, 'on MariaDB', ...args].join(' '), () => {
    const main = new MainDatabase();
    beforeAll(async () => main.open({ server: await startMariaDb({ args }) }));
    afterAll(() => main.close());
    suite(main);
  });
}
