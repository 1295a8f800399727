import type { PromotedMatrix } from '../../catalog/index.js';
import { isPhysicalPosition, isUnknown, looksLikeBasePairs } from '../../checks/index.js';
import { CALLS, parseNumber, type StudyFacts } from '../../formats/index.js';
import type { Staging } from '../../staging/index.js';
import type { Genotypes, Marker } from '../engine/genotypes.js';

/** Copies of the maternal allele, which is the one that GeneNetwork's BIMBAM files count. No other call gives a number. */
const DOSAGES = new Map<number, number>([
  [CALLS.maternal, 2],
  [CALLS.heterozygous, 1],
  [CALLS.paternal, 0],
]);

function markerOf(
  name: string,
  fields: ReadonlyMap<string, string>,
  calls: ArrayLike<number>,
  study: StudyFacts,
): Marker {
  const dosages = new Float64Array(calls.length);
  let unusable = 0;
  for (let at = 0; at < calls.length; at++) {
    const call = calls[at] ?? NaN;
    dosages[at] = DOSAGES.get(call) ?? NaN;
    if (!DOSAGES.has(call) && !Number.isNaN(call)) unusable++;
  }
  const chr = fields.get('chr');
  const [mb, cm] = ['mb', 'cm'].map((field) => parseNumber(fields.get(field) ?? ''));
  const isPlaced = mb !== undefined && isPhysicalPosition(mb) && !looksLikeBasePairs(mb);
  // The letters of a multi-parent cross name its founders, not the two alleles of a marker.
  const [first = 'A', second = 'B'] = study.alleles?.length === 2 ? study.alleles : [];
  return {
    ...{ name, cm, dosages, unusable },
    chr: isUnknown(chr) ? undefined : chr,
    bp: isPlaced ? Math.round(mb * 1e6) : undefined,
    alleles: [first, second],
  };
}

export function stagedGenotypes(staging: Staging): Genotypes {
  const samples = staging.samples
    .all()
    .filter(({ founder, parts }) => !founder && parts.includes('genotypes'));
  const { study } = staging.bundle();
  function* markers(): Generator<Marker> {
    for (const { feature, cells } of staging.rows('marker')) {
      if (!feature.inData) continue;
      const marker = markerOf(
        feature.name,
        feature.fields,
        samples.map(({ id }) => cells.value.number(id)),
        study,
      );
      yield { ...marker, unusable: (marker.unusable ?? 0) + cells.value.unread.size };
    }
  }
  return { samples: samples.map(({ name }) => name), markers: markers() };
}

export function promotedGenotypes(matrix: PromotedMatrix, study: StudyFacts): Genotypes {
  async function* markers(): AsyncGenerator<Marker> {
    for await (const { feature, value } of matrix.rows())
      yield markerOf(feature.name, new Map(Object.entries(feature.fields)), value, study);
  }
  return { samples: matrix.samples.map(({ name }) => name), markers: markers() };
}
