import { entryHazard, type ArchiveEntry } from './archive-entry.js';
import { Fault } from './fault.js';
import type { Scratch } from './scratch.js';
import { listZip } from './zip-directory.js';

/** Each file of a ZIP has its own checksum, so damage to one leaves the others usable. */
export async function unpackZip(path: string, scratch: Scratch): Promise<ArchiveEntry[]> {
  const members = await listZip(path, scratch);
  scratch.expectBytes(members.reduce((sum, { bytes }) => sum + bytes, 0));

  const entries: ArchiveEntry[] = [];
  for (const member of members) {
    const { name } = member;
    const hazard = entryHazard(name, member.isPlainFile);
    try {
      entries.push(hazard ? { name, fault: hazard } : { name, ...(await scratch.write(member.read())) });
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      entries.push({ name, fault: error });
    }
  }
  return entries;
}
