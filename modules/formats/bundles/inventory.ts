import { stat } from 'node:fs/promises';
import { quoted } from '../../words/index.js';
import type { ReadProblem } from '../problem.js';
import { isLitter, tidyPath } from './archives/archive-entry.js';
import { Fault } from './archives/fault.js';
import { Scratch } from './archives/scratch.js';
import { sniff } from './archives/sniff.js';
import { isArchive, unpackEntries } from './archives/unpack-archive.js';
import type { BundleRequest } from './bundle.js';
import { baseKey, optionsFor, pathKey, type FoundFile } from './found-file.js';
import { identifyFile, type RawFile } from './identify-file.js';

export interface Inventory {
  files: FoundFile[];
  /** False if an archive could not be opened, so that nothing can be called absent. */
  complete: boolean;
  problems: ReadProblem[];
  scratch: Scratch;
}

/** Unpacks what was uploaded, and finds out what each file is. */
export async function takeInventory(request: BundleRequest): Promise<Inventory> {
  const uploads = await Promise.all(
    request.files.map(async (file) => ({ ...file, bytes: (await stat(file.path)).size })),
  );
  const uploadedBytes = uploads.reduce((sum, { bytes }) => sum + bytes, 0);
  const scratch = new Scratch(request.scratchDir, request.limits, uploadedBytes);
  const inventory: Inventory = { files: [], complete: true, problems: [], scratch };

  const packed = new Map<string, RawFile>();
  const loose = new Map<string, RawFile>();
  const add = (files: Map<string, RawFile>, file: RawFile): void => {
    if (files.has(file.name)) {
      const message =
        'The upload holds two files of this name. The later one was read; check that it is the right one.';
      inventory.problems.push({ rule: 'file.listed-twice', file: file.name, message });
    }
    files.set(file.name, file);
  };
  for (const upload of uploads) {
    const content = await sniff(upload.name, upload.path);
    if (!isArchive(upload.name, content)) {
      if (!isLitter(upload.name)) add(loose, { ...upload, location: tidyPath(upload.name), loose: true });
      continue;
    }
    if (optionsFor(request.options, upload.name).role === 'ignore') continue;
    try {
      for (const entry of await unpackEntries(upload, content, scratch)) {
        if ('fault' in entry && entry.fault.rule === 'archive.unsafe-entry') {
          const { rule, message } = entry.fault;
          inventory.problems.push({ rule, message, file: upload.name, value: entry.name });
        } else if (!isLitter(entry.name)) {
          add(packed, { path: '', bytes: 0, ...entry, location: entry.name, loose: false });
        }
      }
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      inventory.complete = false;
      inventory.problems.push({ rule: error.rule, message: error.message, file: upload.name });
    }
  }

  for (const file of loose.values()) {
    const replaced = namesakeOf(file, [...packed.values()]);
    if (!replaced) continue;
    packed.delete(replaced.name);
    file.location = replaced.location;
    const message = `This file was uploaded by itself, and takes the place of ${quoted(replaced.name)} in the archive.`;
    inventory.problems.push({ rule: 'file.assumed', file: file.name, message });
  }
  for (const file of [...packed.values(), ...loose.values()]) {
    inventory.files.push(...(await identifyFile(file, scratch)));
  }
  return inventory;
}

function namesakeOf(file: RawFile, packed: readonly RawFile[]): RawFile | undefined {
  return [
    packed.filter(({ location }) => location === file.location),
    packed.filter(({ location }) => pathKey(location) === pathKey(file.location)),
    packed.filter(({ location }) => baseKey(location) === baseKey(file.location)),
  ].find((matches) => matches.length === 1)?.[0];
}
