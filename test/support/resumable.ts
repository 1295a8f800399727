import { request } from 'node:http';
import type { Client } from './greenroom.js';

export const TUS = { 'Tus-Resumable': '1.0.0' };

export function askToUpload(client: Client, name: string, bytes: number) {
  return client.request('POST', '/api/v1/uploads', undefined, {
    ...TUS,
    'Upload-Length': String(bytes),
    'Upload-Metadata': `filename ${Buffer.from(name).toString('base64')}`,
  });
}

export async function startUpload(client: Client, name: string, bytes: number) {
  const { status, text, headers } = await askToUpload(client, name, bytes);
  if (status !== 201) throw new Error(`The upload was refused with ${status}: ${text}`);
  return headers.get('Location')!.split('/').at(-1)!;
}

/** Promises all of `content` from `offset`, but sends it only up to `until`, and then leaves the connection open. */
export function sendPart(client: Client, id: string, content: Buffer, offset = 0, until = content.length) {
  const sending = request(`${client.url}/api/v1/uploads/${id}`, {
    method: 'PATCH',
    agent: false,
    headers: {
      ...TUS,
      Authorization: `Bearer ${client.token}`,
      Connection: 'keep-alive',
      'Content-Type': 'application/offset+octet-stream',
      'Content-Length': content.length - offset,
      'Upload-Offset': offset,
    },
  });
  const status = new Promise<number | undefined>((resolve) => {
    sending
      .on('response', (reply) => resolve(reply.resume().statusCode))
      .on('error', () => resolve(undefined));
  }).finally(() => sending.destroy());
  sending.write(content.subarray(offset, until));
  return { status, drop: () => sending.destroy() };
}

export async function unfinishedOf(client: Client): Promise<any[]> {
  return (await client.get('/api/v1/uploads')).body.uploads;
}
