import { Injectable } from '@nestjs/common';
import { flatProposals, PROPOSAL_FIELDS, RecordService, SPECIES_RECORD_TYPES } from '../../catalog/index.js';
import { KINDS_WITH, SCALES, type Target } from '../../checks/index.js';
import { KINDS } from '../../formats/index.js';
import { nameKey } from '../../words/index.js';
import { type Details, OPTIONAL_PARTS } from '../details.js';
import { KIND_WORDS } from './kind-words.js';

/** The model of the partial `submissions/details-fields`. */
@Injectable()
export class DetailsFormService {
  constructor(private readonly records: RecordService) {}

  /** `given` is what was typed, or else what the submission has. */
  async model(given: object): Promise<object> {
    const values: Record<string, unknown> = { kind: 'phenotypes', ...given };
    const catalog = await this.records.choices();
    const chosen = catalog.find(({ name }) => nameKey(name) === nameKey(String(values.species)));

    // Without a script nothing narrows these as the species is typed, so each says whose it is.
    const options: Record<string, object[]> = {
      species: catalog.map(({ name, scientificName }) => ({ name, about: scientificName })),
    };
    for (const { type } of SPECIES_RECORD_TYPES) {
      options[type] = (chosen ? [chosen] : catalog).flatMap(({ name: about, names }) =>
        (names[type] ?? []).map((name) => ({ name, about })),
      );
    }
    const proposals: Record<string, { inputs: object[]; filled: boolean }> = {};
    for (const { of, field, key } of PROPOSAL_FIELDS) {
      const proposal = (proposals[of] ??= { inputs: [], filled: false });
      // One form has several of these.
      const label = ['title', 'shortName'].includes(field.name) ? `${field.label} of the ${of}` : field.label;
      proposal.inputs.push({ ...field, label, name: key, value: values[key] });
      proposal.filled ||= Boolean(values[key]);
    }
    return {
      catalog,
      options,
      proposals,
      values,
      kinds: KINDS.map((kind) => ({ kind, ...KIND_WORDS[kind] })),
      kindsWith: KINDS_WITH,
      scales: SCALES,
      scripts: ['upload', 'details'],
    };
  }
}

/** Whatever the target says beyond its kind, species and population. */
export function targetFacts(target: Target): { label: string; value: unknown }[] {
  const proposed = flatProposals(target.proposals);
  return [
    ...OPTIONAL_PARTS.map((part) => ({ label: part, value: target[part] })),
    ...PROPOSAL_FIELDS.map(({ of, field, key }) => ({
      label: `${field.label} of the ${of}`,
      value: proposed[key],
    })),
  ]
    .filter(({ value }) => value)
    .map(({ label, value }) => ({ label: label.replace(/^./, (first) => first.toUpperCase()), value }));
}

export function valuesOf({ title, description, target }: Details): object {
  return { title, description, ...target, ...flatProposals(target.proposals) };
}
