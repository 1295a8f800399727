import { Refusal } from '../refusal/index.js';
import {
  describeLocation,
  type Editor,
  type Feature,
  type Layer,
  type Location,
  Locator,
} from '../staging/index.js';
import { formatCount, quoted } from '../words/index.js';

const [MOST_KEPT, MOST_SPELT_OUT] = [20, 3];

export interface Obstacle extends Location {
  trait?: string;
  marker?: string;
  sample?: string;
  layer?: Layer;
  field?: string;
  reason: string;
  [fact: string]: unknown;
}

function describe(obstacle: Obstacle): string {
  const names = [obstacle.trait, obstacle.marker, obstacle.sample].flatMap((name) =>
    name === undefined ? [] : quoted(name),
  );
  const location = describeLocation(obstacle);
  return `${names.join(' of ')}${location && ` (${location})`}: ${obstacle.reason}`;
}

/** Gathers what stands in a fix's way, so that it can refuse once, with the places, before it writes. */
export class Obstacles {
  count = 0;
  private readonly kept: Obstacle[] = [];
  private locator: Locator | undefined;

  constructor(private readonly editor: Editor) {}

  add(obstacle: Obstacle): void {
    if (++this.count <= MOST_KEPT) this.kept.push(obstacle);
  }

  addCell(
    feature: Feature,
    sampleId: number,
    layer: Layer,
    facts: Pick<Obstacle, 'reason'> & Record<string, unknown>,
  ): void {
    const sample = this.editor.sample(sampleId);
    this.locator ??= new Locator(this.editor.staging.sources.files());
    const location = sample && this.count < MOST_KEPT ? this.locator.cell(feature, sample, layer) : {};
    this.add({ [feature.axis]: feature.name, sample: sample?.name, layer, ...location, ...facts });
  }

  /** The refusal's details have the first of them under `key`, and their `count`. */
  refuseIfAny(what: string, advice: string, key: 'places' | 'conflicts' = 'places'): void {
    const { count, kept } = this;
    if (count === 0) return;
    const places = kept.slice(0, MOST_SPELT_OUT).map(describe);
    if (count > places.length) places.push(`and ${formatCount(count - places.length)} more`);
    throw new Refusal('malformed', `${what} ${places.join('; ')}. ${advice}`, { [key]: kept, count });
  }
}
