import { tmpdir } from 'node:os';
import unzipper from 'unzipper';
import { type ExportRequest, prepareExport, stagedSource } from '../../modules/exports/index.js';
import { AXES, LAYERS } from '../../modules/staging/index.js';
import type { Staged } from '../support/staged.js';

export function prepared({ staging }: Staged, request: ExportRequest) {
  return prepareExport(stagedSource(staging, { name: 'study', population: 'Made up: 1' }), request, tmpdir());
}

export async function exported(staged: Staged, request: ExportRequest) {
  const { chunks, notes } = await prepared(staged, request);
  const parts = [];
  for await (const chunk of chunks) parts.push(Buffer.from(chunk));
  const bytes = Buffer.concat(parts);
  return { bytes, notes, text: bytes.toString() };
}

export async function unzipped(bytes: Buffer) {
  const texts: Record<string, string> = {};
  for (const file of (await unzipper.Open.buffer(bytes)).files)
    texts[file.path] = (await file.buffer()).toString();
  return texts;
}

/** Names, metadata and cells, without a trace of the files that they came from. */
export function dataOf({ staging }: Staged) {
  const samples = staging.samples.all();
  const names = new Map(
    samples.map(({ id, name, founder }) => [id, `${founder ? 'founder' : 'sample'} ${name}`]),
  );
  return {
    samples: samples.map(({ name, founder, fields }) => ({
      name,
      founder,
      fields: Object.fromEntries(fields),
    })),
    features: AXES.flatMap((axis) =>
      Array.from(staging.rows(axis), ({ feature, cells }) => ({
        axis,
        name: feature.name,
        fields: Object.fromEntries(feature.fields),
        cells: LAYERS.map((layer) =>
          cells[layer].filled().map((id) => [names.get(id), cells[layer].get(id)]),
        ),
      })),
    ),
  };
}
