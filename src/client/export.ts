import type { ExportFormatName, ExportOptions } from '../../modules/exports/index.js';
import { Refusal } from '../../modules/refusal/index.js';
import { counted, formatCount } from '../../modules/words/index.js';
import { refuseBinaryOnTerminal, writeOutput } from '../terminal/output.js';
import { printable } from '../terminal/printable.js';
import { Progress } from './progress.js';
import { print, requireNoFailure, settled } from './remote-submission.js';
import type { ServerOptions } from './server-options.js';
import { RemoteServer } from './remote-server.js';

export type DownloadOptions = ServerOptions & ExportOptions & { format: ExportFormatName; output?: string };

export async function download(id: number, options: DownloadOptions): Promise<void> {
  const { format, part, layer, output, json } = options;
  if (output === undefined) {
    if (json)
      throw new Refusal(
        'malformed',
        '--json needs --output FILE, since the data would go to standard output too.',
      );
    await refuseBinaryOnTerminal(format);
  }
  const server = new RemoteServer(options);
  const submission = await settled(server, id);
  requireNoFailure(server, submission);
  const query = new URLSearchParams({ format, ...(part && { part }), ...(layer && { layer }) });
  const response = await server.open('GET', `/submissions/${id}/export?${query.toString()}`);

  let bytes = 0;
  async function* received(progress: Progress): AsyncGenerator<Buffer> {
    try {
      for await (const chunk of response as AsyncIterable<Buffer>) {
        bytes += chunk.length;
        if (bytes >= 1e6 && output !== undefined)
          progress.show(`Received ${formatCount(Math.floor(bytes / 1e6))} MB`);
        yield chunk;
      }
    } catch {
      throw new Refusal('unavailable', 'The download was cut off, so the output is incomplete. Try again.');
    }
  }
  await Progress.during((progress) => writeOutput(received(progress), output));

  const notes = JSON.parse(String(response.headers['greenroom-export-notes'] ?? '[]')) as string[];
  const { errors, revision } = submission;
  for (const note of notes) console.error(printable(note));
  if (errors > 0) {
    console.error(
      `The submission still has ${counted(errors, 'error')}. See them with “greenroom issues ${id}”.`,
    );
    process.exitCode = 1;
  }
  if (output === undefined) return;
  print(
    json,
    { id, revision, format, output, bytes, errors, notes },
    `Wrote ${counted(bytes, 'byte')} to ${output}.`,
  );
}
