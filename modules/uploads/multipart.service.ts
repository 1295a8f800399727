import { Injectable } from '@nestjs/common';
import busboy from 'busboy';
import type { Request } from 'express';
import { Refusal } from '../refusal/index.js';
import { Settings } from '../settings/index.js';
import { formatCount, quoted } from '../words/index.js';
import { type ReceivedFile, UploadStore } from './upload.store.js';

export interface MultipartForm {
  fields: Record<string, string>;
  files: ReceivedFile[];
}

const FIELD_LIMITS = { fields: 100, fieldSize: 100_000 };
/** Room for the fields and the boundaries between parts. */
const FRAMING_BYTES = 1e6;

function overLimit(limit: number): Refusal {
  return new Refusal(
    'over-limit',
    `The upload is larger than the ${formatCount(limit)} bytes that this server takes. Compress it, or ask an admin to raise the limit.`,
  );
}

/** Reads a multipart request, with its files going straight to disk. */
@Injectable()
export class MultipartService {
  constructor(
    private readonly settings: Settings,
    private readonly store: UploadStore,
  ) {}

  /** Whatever `use` has not kept is discarded when it ends. */
  async withForm<Result>(request: Request, use: (form: MultipartForm) => Promise<Result>): Promise<Result> {
    const fields = new Map<string, string>();
    const arriving: Promise<ReceivedFile>[] = [];
    try {
      await this.parse(request, fields, arriving);
      return await use({ fields: Object.fromEntries(fields), files: await Promise.all(arriving) });
    } finally {
      const settled = await Promise.allSettled(arriving);
      await this.store.discard(settled.flatMap((each) => (each.status === 'fulfilled' ? each.value : [])));
    }
  }

  private parse(
    request: Request,
    fields: Map<string, string>,
    arriving: Promise<ReceivedFile>[],
  ): Promise<void> {
    const { GREENROOM_MAX_UPLOAD_BYTES: mostBytes, GREENROOM_MAX_ARCHIVE_ENTRIES: mostFiles } =
      this.settings.env;
    if (Number(request.get('Content-Length')) > mostBytes + FRAMING_BYTES) throw overLimit(mostBytes);
    const parser = this.parserFor(request, mostFiles);
    let bytes = 0;
    const count = (more: number): void => {
      if ((bytes += more) > mostBytes) throw overLimit(mostBytes);
    };
    return new Promise((resolve, reject) => {
      const fail = (error: Error): void => {
        reject(error);
        request.unpipe(parser).resume();
        parser.destroy(error);
      };
      parser.on('field', (name, value, { valueTruncated }) => {
        if (valueTruncated)
          fail(new Refusal('over-limit', `The field ${quoted(name)} is too long. Shorten it.`));
        else fields.set(name, value);
      });
      parser.on('file', (_field, stream, { filename }) => {
        // The failure that ends a stream is reported once, by the parser.
        stream.on('error', () => undefined);
        // A browser sends a nameless part for a file input that was left empty.
        if (!filename) return void stream.resume();
        const file = this.store.receive(filename, stream, count);
        arriving.push(file);
        file.catch(fail);
      });
      parser.on('filesLimit', () =>
        fail(new Refusal('over-limit', `Upload at most ${formatCount(mostFiles)} files at once.`)),
      );
      parser.on('fieldsLimit', () => fail(new Refusal('over-limit', 'The form has too many fields.')));
      parser.on('error', (error: Error) =>
        fail(new Refusal('malformed', `The upload is damaged (${error.message}). Send it again.`)),
      );
      parser.on('finish', resolve);
      request.on('error', () => fail(new Refusal('malformed', 'The upload was cut off. Send it again.')));
      request.pipe(parser);
    });
  }

  private parserFor(request: Request, files: number): busboy.Busboy {
    const refusal = new Refusal('malformed', 'Send the files as multipart/form-data, as curl -F does.');
    if (!request.is('multipart/form-data')) throw refusal;
    try {
      return busboy({
        headers: request.headers,
        defParamCharset: 'utf8',
        limits: { ...FIELD_LIMITS, files },
      });
    } catch {
      throw refusal;
    }
  }
}
