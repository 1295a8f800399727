import { READING_RULES } from '../formats/index.js';
import { Refusal } from '../refusal/index.js';
import {
  describeLocation,
  type Editor,
  type Feature,
  type Fields,
  type Place,
  type Sample,
} from '../staging/index.js';
import { quoted } from '../words/index.js';
import type { Subject } from './subjects.js';

/** A row's error ends with its subject, so a row that was not read in full must not vanish into another. */
export function refuseUnreadRows(editor: Editor, leaving: readonly Subject[]): void {
  for (const problem of editor.staging.sources.problems()) {
    if (READING_RULES[problem.rule][0] !== 'error') continue;
    const subject = leaving.find(
      (each) => each.id === ('axis' in each ? problem.featureId : problem.sampleId),
    );
    if (!subject) continue;
    throw new Refusal(
      'malformed',
      `The row of ${quoted(subject.name)} (${describeLocation(problem)}) could not be read in full, so values would be lost. Settle that issue first.`,
    );
  }
}

export function clashingFields(a: Fields, b: Fields): string[] {
  return [...a].flatMap(([field, text]) => ((b.get(field) ?? text) === text ? [] : field));
}

/** The first of them wins where they differ. */
export function unitedFields(subjects: readonly Subject[]): Fields {
  const fields: Fields = new Map();
  for (const subject of subjects) {
    for (const [field, text] of subject.fields) if (!fields.has(field)) fields.set(field, text);
  }
  return fields;
}

/** A subject has one place in a file, which is that of the first of them there. */
function unitedPlaces(subjects: readonly Subject[]): Place[] {
  const places = subjects.flatMap((subject) => subject.places);
  return places.filter(([file], at) => places.findIndex(([other]) => other === file) === at);
}

export function unitedSample(kept: Sample, others: readonly Sample[], fields: Fields): Sample {
  const all = [kept, ...others];
  return {
    ...kept,
    fields,
    parts: [...new Set(all.flatMap(({ parts }) => parts))],
    places: unitedPlaces(all),
  };
}

export function unitedTrait(kept: Feature, other: Feature, fields: Fields): Feature {
  return {
    ...kept,
    fields,
    inData: kept.inData || other.inData,
    described: kept.described || other.described,
    places: unitedPlaces([kept, other]),
  };
}
