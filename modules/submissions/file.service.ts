import { Injectable } from '@nestjs/common';
import { In, IsNull } from 'typeorm';
import type { Actor } from '../accounts/index.js';
import { WorkflowStore } from '../database/index.js';
import { type InputFile, isBundleName } from '../formats/index.js';
import { Refusal } from '../refusal/index.js';
import { groupByName } from '../staging/index.js';
import { type ReceivedFile, UploadStore } from '../uploads/index.js';
import { listed, nameKey, quoted } from '../words/index.js';
import type { Submission } from './submission.entity.js';
import type { LockedSubmission } from './submission.repository.js';
import { Upload } from './upload.entity.js';

/** A file that the upload store has. */
export type KeptFile = Pick<ReceivedFile, 'name' | 'sha256' | 'bytes'> & { url?: string | null };

export function requireUsableFiles(files: readonly ReceivedFile[]): void {
  if (files.length === 0)
    throw new Refusal('malformed', 'No file came with the request. Choose at least one.', { field: 'files' });
  const repeated = [...groupByName(files).values()].find((namesakes) => namesakes.length > 1)?.[0];
  if (repeated) {
    const message = `Two files are named ${quoted(repeated.name)}. Rename one, or upload their folders as a ZIP.`;
    throw new Refusal('malformed', message, { field: 'files' });
  }
}

/** Which uploaded files a submission has. */
@Injectable()
export class FileService {
  constructor(
    private readonly store: WorkflowStore,
    private readonly uploads: UploadStore,
  ) {}

  /** Replaced ones too, the newest first. */
  all({ id }: Submission): Promise<Upload[]> {
    return this.store.reader.find(Upload, {
      where: { submissionId: id },
      order: { addedIn: 'DESC', id: 'ASC' },
    });
  }

  /** In the order in which they came. */
  inUse({ id }: Submission): Promise<Upload[]> {
    return this.store.reader.find(Upload, {
      where: { submissionId: id, replacedIn: IsNull() },
      order: { id: 'ASC' },
    });
  }

  /** Without the fetched ones, which are asked for by their URLs. */
  async inputsOf(submission: Submission): Promise<InputFile[]> {
    const uploaded = (await this.inUse(submission)).filter(({ url }) => url === null);
    return uploaded.map(({ name, sha256 }) => ({ name, path: this.uploads.pathOf(sha256) }));
  }

  async original({ id }: Submission, uploadId: number): Promise<InputFile> {
    const upload = await this.store.reader.findOneBy(Upload, { id: uploadId, submissionId: id });
    if (!upload) throw new Refusal('absent', 'This submission has no such file.');
    return { name: upload.name, path: this.uploads.pathOf(upload.sha256) };
  }

  /**
   * A file replaces its namesake. A bundle replaces everything: a loose file from before would
   * otherwise overrule the corrected one inside it.
   */
  async add(
    locked: LockedSubmission,
    actor: Actor,
    files: readonly KeptFile[],
    replaceAll = false,
  ): Promise<void> {
    const { submission, transaction } = locked;
    const names = new Set(files.map(({ name }) => nameKey(name)));
    const everything = replaceAll || files.some(({ name }) => isBundleName(name));
    const revision = submission.revision + 1;
    await this.retire(locked, revision, ({ name }) => everything || names.has(nameKey(name)));
    for (const { name, sha256, bytes, url } of files) {
      const upload = {
        name,
        sha256,
        bytes,
        url,
        submissionId: submission.id,
        uploaderId: actor.id,
        addedIn: revision,
      };
      await transaction.insert(Upload, { ...upload, createdAt: Date.now() });
    }
    const text = listed(
      files.map(({ name }) => name),
      6,
    );
    await locked.update({ revision }, { type: 'upload', actorId: actor.id, details: { text } });
  }

  async remove(locked: LockedSubmission, actor: Actor, uploadId: number): Promise<void> {
    const revision = locked.submission.revision + 1;
    const [removed] = await this.retire(locked, revision, ({ id }) => id === uploadId);
    if (!removed) throw new Refusal('absent', 'This submission has no such file in use.');
    await locked.update(
      { revision },
      { type: 'remove-file', actorId: actor.id, details: { text: removed.name } },
    );
  }

  private async retire(
    locked: LockedSubmission,
    revision: number,
    test: (upload: Upload) => boolean,
  ): Promise<Upload[]> {
    const { submission, transaction } = locked;
    const retired = (
      await transaction.findBy(Upload, { submissionId: submission.id, replacedIn: IsNull() })
    ).filter(test);
    await transaction.update(Upload, { id: In(retired.map(({ id }) => id)) }, { replacedIn: revision });
    return retired;
  }
}
