/** A simulated panel of recombinant inbred mice. It is the same on every run. */

export const POPULATION = 'DEMO';
export const LINES = Array.from({ length: 60 }, (_, at) => `${POPULATION}${at + 1}`);

/** The length of each autosome in Mb, roughly a mouse's. */
export const CHROMOSOME_MB = [
  195, 182, 160, 157, 152, 150, 145, 130, 124, 131, 122, 120, 121, 125, 104, 98, 95, 91, 61,
];

/** Where the planted QTL lies. Every submission of the demo has a trait that depends on it. */
export const QTL = { chromosome: 4, mb: 85 };

const MARKER_SPACING_MB = 10;
const CM_PER_MB = 0.5;
/** The chance that a line changes parent between neighbouring markers, after inbreeding. */
const SWITCH_CHANCE = 0.15;

export interface Marker {
  name: string;
  chromosome: number;
  mb: number;
  cm: number;
  /** For each line: 0 for the mother's allele, 1 for the father's. */
  alleles: number[];
}

/** Park and Miller's generator, since Math.random takes no seed. */
export class Chance {
  constructor(private state: number) {}

  uniform(): number {
    this.state = (this.state * 48_271) % 2_147_483_647;
    return this.state / 2_147_483_647;
  }

  normal(): number {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }
}

function breed(chance: Chance): Marker[] {
  return CHROMOSOME_MB.flatMap((length, at) => {
    const chromosome = at + 1;
    const markers: Marker[] = [];
    let alleles = LINES.map(() => Math.round(chance.uniform()));
    for (let mb = MARKER_SPACING_MB / 2; mb < length; mb += MARKER_SPACING_MB) {
      markers.push({ name: `demo${chromosome}_${mb}`, chromosome, mb, cm: mb * CM_PER_MB, alleles });
      alleles = alleles.map((allele) => (chance.uniform() < SWITCH_CHANCE ? 1 - allele : allele));
    }
    return markers;
  });
}

export const MARKERS = breed(new Chance(20_240_611));

export interface Distribution {
  mean: number;
  /** The standard deviation among lines of one genotype. */
  spread: number;
  /** How far apart the two genotypes lie, in standard deviations. */
  effect?: number;
  locus?: typeof QTL;
}

/** A value for each line. */
export function measure(chance: Chance, { mean, spread, effect = 0, locus = QTL }: Distribution): number[] {
  const marker = MARKERS.find(({ chromosome, mb }) => chromosome === locus.chromosome && mb === locus.mb);
  if (!marker) throw new Error(`No marker lies at ${locus.mb} Mb on chromosome ${locus.chromosome}.`);
  return marker.alleles.map((allele) => mean + spread * (effect * (allele - 0.5) + chance.normal()));
}
