import type { InputFile } from '../../modules/formats/index.js';
import { Refusal } from '../../modules/refusal/index.js';
import type { UploadsDto } from '../../modules/uploads/index.js';
import { counted, formatCount } from '../../modules/words/index.js';
import { Progress } from './progress.js';
import { localFile, requireUnchanged, sendFile } from './send-file.js';
import type { RemoteServer } from './remote-server.js';

export type Fields = Record<string, string | number | boolean | undefined>;

/** Uploads the files, or what is missing of them after an earlier try, and then posts the form that takes them. */
export async function sendFiles<Reply>(
  server: RemoteServer,
  path: string,
  fields: Fields,
  inputs: readonly InputFile[],
): Promise<Reply> {
  const files = await Promise.all(inputs.map(localFile));
  const total = files.reduce((sum, { size }) => sum + size, 0);
  const { uploads, limitBytes } = await server.get<UploadsDto>('/uploads');
  if (total > limitBytes) {
    throw new Refusal(
      'over-limit',
      `Together the files are larger than the ${formatCount(limitBytes)} bytes that this server takes. Compress them, or ask an admin to raise the limit.`,
    );
  }

  const form = new FormData();
  for (const [name, value] of Object.entries(fields))
    if (value !== undefined) form.append(name, String(value));
  await Progress.during(async (progress) => {
    let done = 0;
    const show = (bytes: number): void =>
      progress.show(`Sending ${counted(files.length, 'file')}`, total === 0 ? 1 : (done + bytes) / total);
    for (const file of files) {
      form.append('uploads', await sendFile(server, file, uploads, show));
      await requireUnchanged(file);
      done += file.size;
    }
  });

  const encoded = new Response(form);
  const body = Buffer.from(await encoded.arrayBuffer());
  return server.json('POST', path, {
    type: encoded.headers.get('Content-Type') ?? '',
    bytes: body.length,
    chunks: [body],
  });
}
