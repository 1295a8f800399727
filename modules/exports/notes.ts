import type { Layer } from '../staging/index.js';
import { counted, listed } from '../words/index.js';
import type { ExportSource } from './source.js';
import type { Survey } from './survey.js';

/** A sentence, or something false where there is nothing to say. */
export type Note = string | false | undefined;

export function said(...notes: Note[]): string[] {
  return notes.filter((note) => typeof note === 'string');
}

export function originOf({ promoted }: ExportSource): string {
  return promoted
    ? 'Promoted data, exported from Greenroom.'
    : 'Staged data, exported from Greenroom. It is not curated, and may have errors.';
}

export function readme(source: ExportSource, about: readonly string[], notes: readonly string[]): string[] {
  return [originOf(source), ...about, ...notes].map((paragraph) => `${paragraph}\n\n`);
}

export function unreadNote(count: number, fate: string): Note {
  return (
    count > 0 && `${counted(count, 'cell')} could not be read, and ${count === 1 ? 'is' : 'are'} ${fate}.`
  );
}

export const KEPT_AS_TEXT = 'written as text, after an apostrophe';

export function namesakesNote(traits: Survey | undefined): Note {
  if (!traits || traits.namesakes.size === 0) return false;
  const shared = `Several traits share a name (${counted(traits.namesakes.size, 'name')})`;
  return traits.source.promoted
    ? `${shared}, so each of them has its trait number added.`
    : `${shared}. Rename them to tell them apart.`;
}

const LAYER_WORDS: Record<Layer, string> = {
  value: 'values',
  se: 'standard errors',
  n: 'numbers of individuals',
};

export function layerWords(layer: Layer): string {
  return LAYER_WORDS[layer];
}

/** What a format writes of one matrix. */
export interface Kept {
  survey: Survey;
  layers?: readonly Layer[];
  fields?: readonly string[];
}

function lostFrom({ survey, layers = ['value'], fields = [] }: Kept): string[] {
  const noun = survey.axis === 'marker' ? 'marker' : 'trait';
  const lostFields = [...survey.fields.keys()].filter((field) => !fields.includes(field));
  return said(
    ...[...survey.layers].map((layer) => !layers.includes(layer) && layerWords(layer)),
    lostFields.length > 0 && `${noun} metadata (${listed(lostFields.map((field) => field.slice(0, 40)))})`,
    survey.describedOnly > 0 && `${counted(survey.describedOnly, noun)} with metadata alone`,
    survey.founders.length > 0 && 'founder genotypes',
  );
}

/** For the formats that hold only some of the data. */
export function leftOutNote(source: ExportSource, kept: readonly Kept[], { attributes = false } = {}): Note {
  const lacks = (axis: Survey['axis']): boolean =>
    axis in source.matrices && !kept.some(({ survey }) => survey.axis === axis);
  const lost = said(
    lacks('trait') && 'traits',
    lacks('marker') && 'genotypes',
    ...kept.flatMap(lostFrom),
    !attributes && source.samples.some(({ fields }) => fields.size > 0) && 'sample attributes',
  );
  return lost.length > 0 && `Left out: ${listed(lost, 12)}. The formats rqtl2 and sqlite hold everything.`;
}
