import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import busboy from 'busboy';
import type { Request } from 'express';
import type { Actor } from '../accounts/index.js';
import { Refusal } from '../refusal/index.js';
import { Settings } from '../settings/index.js';
import { formatCount, quoted } from '../words/index.js';
import { QuotaService } from './quota.service.js';
import { RESUMABLE_ID, ResumableService } from './resumable/resumable.service.js';
import { Scratch } from './scratch.service.js';
import { type ReceivedFile, UploadStore } from './upload.store.js';

export interface MultipartForm {
  fields: Record<string, string>;
  files: ReceivedFile[];
}

/** A form while it is being read. */
interface Arrival {
  folder: string;
  /** What is left of the sender's quota. */
  room: number;
  fields: Map<string, string>;
  files: Promise<ReceivedFile>[];
  resumableIds: Set<string>;
}

const MOST_FIELDS = 100;
const LONGEST_FIELD = 100_000;
/** Room for the fields and the boundaries between parts. */
const FRAMING_BYTES = 1e6;

/** Reads a multipart request, with its files going straight to disk. */
@Injectable()
export class MultipartService {
  constructor(
    private readonly settings: Settings,
    private readonly store: UploadStore,
    private readonly scratch: Scratch,
    private readonly quota: QuotaService,
    private readonly resumables: ResumableService,
  ) {}

  /** For files that are only read. They are gone when `use` ends. */
  withForm<Result>(request: Request, use: (form: MultipartForm) => Promise<Result>): Promise<Result> {
    return this.read(request, Infinity, use);
  }

  /** For files to be kept: the quota applies, and `uploads` names resumable ones. What `use` has not kept is dropped. */
  async withUploads<Result>(
    actor: Actor,
    request: Request,
    use: (form: MultipartForm) => Promise<Result>,
  ): Promise<Result> {
    return this.read(
      request,
      await this.quota.roomFor(actor.id),
      async ({ fields, files }, { folder, resumableIds }) => {
        const named = [];
        for (const id of resumableIds) named.push(await this.resumables.ownedBy(actor, id));
        this.quota.requireFit([...files, ...named].reduce((sum, { bytes }) => sum + bytes, 0));
        for (const upload of named) files.push(await this.resumables.borrow(upload, folder));
        return use({ fields, files });
      },
    );
  }

  private async read<Result>(
    request: Request,
    room: number,
    use: (form: MultipartForm, arrival: Arrival) => Promise<Result>,
  ): Promise<Result> {
    const leastBytes = Number(request.get('Content-Length') ?? 0) - FRAMING_BYTES;
    this.quota.requireFit(leastBytes, room);
    await this.store.requireDiskSpace(leastBytes);
    return this.scratch.withFolder(`form-${randomUUID()}`, async (folder) => {
      const arrival: Arrival = { folder, room, fields: new Map(), files: [], resumableIds: new Set() };
      try {
        await this.parse(request, arrival);
        return await use(
          { fields: Object.fromEntries(arrival.fields), files: await Promise.all(arrival.files) },
          arrival,
        );
      } finally {
        await Promise.allSettled(arrival.files);
      }
    });
  }

  private parse(request: Request, arrival: Arrival): Promise<void> {
    const parser = this.parserFor(request);
    let bytes = 0;
    const count = (more: number): void => this.quota.requireFit((bytes += more), arrival.room);
    return new Promise((resolve, reject) => {
      const fail = (error: Error): void => {
        reject(error);
        request.unpipe(parser).resume();
        parser.destroy(error);
      };
      const cutOff = (): void => fail(new Refusal('malformed', 'The upload was cut off. Send it again.'));
      const requireFew = (): void => {
        const most = this.settings.env.GREENROOM_MAX_ARCHIVE_ENTRIES;
        if (arrival.fields.size > MOST_FIELDS)
          fail(new Refusal('over-limit', 'The form has too many fields.'));
        if (arrival.files.length + arrival.resumableIds.size > most)
          fail(new Refusal('over-limit', `Upload at most ${formatCount(most)} files at once.`));
      };
      parser.on('field', (name, value, { valueTruncated }) => {
        if (valueTruncated)
          fail(new Refusal('over-limit', `The field ${quoted(name)} is too long. Shorten it.`));
        else if (name !== 'uploads') arrival.fields.set(name, value);
        else if (RESUMABLE_ID.test(value)) arrival.resumableIds.add(value);
        else
          fail(
            new Refusal(
              'malformed',
              `${quoted(value)} is not the id of an upload. Give the last part of its address.`,
            ),
          );
        requireFew();
      });
      parser.on('file', (_field, stream, { filename }) => {
        // The failure that ends a stream is reported once, by the parser.
        stream.on('error', () => undefined);
        // A browser sends a nameless part for a file input that was left empty.
        if (!filename || parser.destroyed) return void stream.resume();
        const file = this.store.receive(filename, stream, count, arrival.folder);
        arrival.files.push(file);
        file.catch(fail);
        requireFew();
      });
      parser.on('error', (error: Error) =>
        fail(new Refusal('malformed', `The upload is damaged (${error.message}). Send it again.`)),
      );
      parser.on('finish', resolve);
      if (request.readableAborted) cutOff();
      else request.on('error', cutOff).pipe(parser);
    });
  }

  private parserFor(request: Request): busboy.Busboy {
    const refusal = new Refusal('malformed', 'Send the files as multipart/form-data, as curl -F does.');
    if (!request.is('multipart/form-data')) throw refusal;
    try {
      return busboy({
        headers: request.headers,
        defParamCharset: 'utf8',
        limits: { fieldSize: LONGEST_FIELD },
      });
    } catch {
      throw refusal;
    }
  }
}
