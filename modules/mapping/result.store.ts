import { createReadStream, existsSync } from 'node:fs';
import { readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Injectable } from '@nestjs/common';
import { Refusal } from '../refusal/index.js';
import { StagingStore } from '../submissions/index.js';
import { moveDurably } from '../uploads/index.js';
import type { MappingRun } from './mapping-run.entity.js';
import type { Outcome } from './outcome.js';

export const RESULT_FILES = ['results.assoc.txt', 'results.log.txt'] as const;
export type ResultFile = (typeof RESULT_FILES)[number];
type StoredFile = ResultFile | 'outcome.json';
type RunKey = Pick<MappingRun, 'id' | 'submissionId'>;

/** Each run's files, kept with its submission's staging files so that they go when those do. */
@Injectable()
export class ResultStore {
  constructor(private readonly staged: StagingStore) {}

  async put(run: RunKey, name: StoredFile, pieces: readonly string[], scratch: string): Promise<void> {
    await writeFile(join(scratch, name), pieces);
    await moveDurably(join(scratch, name), join(this.folderOf(run), name));
  }

  has(run: RunKey, name: StoredFile): boolean {
    return existsSync(join(this.folderOf(run), name));
  }

  async *read(run: RunKey, name: ResultFile): AsyncGenerator<Buffer> {
    if (!this.has(run, name))
      throw new Refusal('absent', `This mapping has no ${name}. Map the trait again.`);
    yield* createReadStream(join(this.folderOf(run), name));
  }

  async outcome(run: RunKey): Promise<Outcome | undefined> {
    if (!this.has(run, 'outcome.json')) return undefined;
    return JSON.parse(await readFile(join(this.folderOf(run), 'outcome.json'), 'utf8')) as Outcome;
  }

  remove(run: RunKey): Promise<void> {
    return rm(this.folderOf(run), { recursive: true, force: true });
  }

  private folderOf({ id, submissionId }: RunKey): string {
    return join(this.staged.folderOf({ id: submissionId }), 'mapping', String(id));
  }
}
