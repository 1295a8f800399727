import type { EntityManager } from 'typeorm';
import { under } from '../../catalog/index.js';
import { chromosomeKey } from '../../checks/index.js';
import type { Feature } from '../../staging/index.js';
import { quoted } from '../../words/index.js';
import type { Difference } from '../differences.js';
import type { Row } from '../ledger.js';
import { addNamed, findByName } from '../named-rows.js';
import type { Promotion } from '../promotion-part.js';
import { knownText, positionOf } from '../staged-rows.js';
import { catalogChanged, type Catalogued, knownWhenChecked } from './dataset.js';

export type AssemblyKey = Readonly<Record<'speciesId' | 'assemblyId', number>>;

interface Position {
  chr: string;
  mb: number;
}

export function physicalPosition(marker: Feature): Position | undefined {
  const [chr, mb] = [knownText(marker, 'chr'), positionOf(marker, 'mb')];
  return chr === null || mb === null ? undefined : { chr, mb };
}

/** By `chromosomeKey`. */
export async function chromosomeIds(
  database: EntityManager,
  assembly: AssemblyKey,
): Promise<Map<string, number>> {
  const chromosomes = await findByName(database, { table: 'Chromosome', parent: assembly });
  return new Map(Array.from(chromosomes.values(), ({ name, id }) => [chromosomeKey(name), id]));
}

/** By marker id. */
export async function storedPositions(
  database: EntityManager,
  assembly: AssemblyKey,
  markerIds: readonly number[],
): Promise<Map<number, Position>> {
  if (markerIds.length === 0) return new Map();
  const rows = await database.query<(Position & { id: number })[]>(
    `SELECT p.GenoId AS id, c.Name AS chr, p.Mb AS mb FROM GenoPosition p
     LEFT JOIN Chromosome c ON c.SpeciesId = p.SpeciesId AND c.AssemblyId = p.AssemblyId AND c.Id = p.ChromosomeId
     WHERE ${under(assembly, 'p')} AND p.GenoId IN (${markerIds.join(', ')})`,
  );
  return new Map(rows.map((row) => [row.id, row]));
}

const inWords = ({ chr, mb }: Position): string => `chromosome ${chr} at ${mb} Mb`;

/** Adds the positions that an assembly lacks, and gives those on which it disagrees. */
export async function copyPositions(
  promotion: Promotion,
  assembly: AssemblyKey,
  markers: readonly Catalogued[],
): Promise<Difference[]> {
  const { write, staging, receipt, target, ledger } = promotion;
  const chromosomes = await chromosomeIds(write.transaction, assembly);
  const stored = await storedPositions(
    write.transaction,
    assembly,
    markers.map(({ id }) => id),
  );
  const rows: Row[] = [];
  const differences: Difference[] = [];
  for (const { id, feature } of markers) {
    const position = physicalPosition(feature);
    if (!position) continue;
    const key = chromosomeKey(position.chr);
    const kept = stored.get(id);
    if (!kept) {
      const chromosomeId =
        chromosomes.get(key) ??
        (await addNamed(promotion, { table: 'Chromosome', parent: assembly }, position.chr));
      chromosomes.set(key, chromosomeId);
      rows.push({ genoId: id, chromosomeId, mb: position.mb, receiptId: receipt.submissionId });
    } else if (chromosomeKey(kept.chr) !== key || kept.mb !== position.mb) {
      const { name } = feature;
      if (knownWhenChecked(staging, 'marker', name)?.mb !== kept.mb) {
        throw catalogChanged(
          `it now has the marker ${quoted(name)} on ${inWords(kept)}, where the submission has ${inWords(position)}`,
          'the positions can be compared',
        );
      }
      const field = `position on ${target.assembly ?? ''}`;
      differences.push({ subject: 'marker', name, field, kept: inWords(kept), submitted: inWords(position) });
    }
  }
  await ledger.addRows('GenoPosition', assembly, rows);
  return differences;
}
