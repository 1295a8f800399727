import type { Feature } from '../../staging/index.js';
import { counted, quoted } from '../../words/index.js';
import { bracketedUnits, isUnknown, UNKNOWN } from '../description.js';
import type { FeatureRule, Suggestion } from '../rule.js';
import { parsePubMedId } from '../storable.js';
import { traitFingerprint } from '../trait-fingerprint.js';
import { hasPhenotypes, needsCatalog } from './conditions.js';
import { dropFlagged } from './subjects.js';

const phenotypeRule = { axis: 'trait', unit: 'trait', applies: hasPhenotypes } as const;

function lacks(feature: Feature, field: string): boolean {
  return feature.inData && !feature.fields.has(field);
}

const notDescribed: FeatureRule = {
  ...phenotypeRule,
  code: 'trait.not-in-metadata',
  severity: 'error',
  title: 'Traits that the metadata does not list',
  advice: 'Check that both files spell the name alike, or give the trait a description and units here.',
  check({ feature }, context) {
    const file = context.fileOf('phenocovar');
    if (file === undefined || feature.described || !feature.inData) return undefined;
    return { explain: () => `${quoted(feature.name)} has values, but ${file} has no row for it.` };
  },
};

const notInData: FeatureRule = {
  axis: 'trait',
  unit: 'trait',
  code: 'trait.not-in-data',
  severity: 'warning',
  title: 'Traits that are described but have no column of values',
  advice: 'They will not be promoted. Check that both files spell the name alike.',
  check: ({ feature }) =>
    feature.inData ? undefined : { explain: () => `No file of values has ${quoted(feature.name)}.` },
  suggest: ({ count }) => [dropFlagged('trait', 'trait.not-in-data', `Drop the ${counted(count, 'trait')}`)],
};

const descriptionMissing: FeatureRule = {
  ...phenotypeRule,
  code: 'trait.description-missing',
  severity: 'error',
  title: 'Traits without a description',
  advice: 'Describe each trait here, or upload a metadata table with a description column.',
  check: ({ feature }) =>
    lacks(feature, 'description')
      ? { field: 'description', explain: () => `${quoted(feature.name)} has no description.` }
      : undefined,
  suggest: ({ count }) => [
    {
      label: `Use each trait’s name as its description (${counted(count, 'trait')})`,
      fixes: [{ type: 'describe-by-name' }],
    },
  ],
};

const unitsMissing: FeatureRule = {
  ...phenotypeRule,
  code: 'trait.units-missing',
  severity: 'error',
  title: 'Traits without units',
  advice: 'Give the units; for a plain number, write ratio, % or count.',
  check({ feature }) {
    if (!lacks(feature, 'units')) return undefined;
    const tag = bracketedUnits(feature.fields.get('description')) === undefined ? undefined : 'bracketed';
    return { field: 'units', tag, explain: () => `${quoted(feature.name)} has no units.` };
  },
  suggest({ count, tags: [bracketed] }) {
    const fromBrackets = { type: 'units-from-description' };
    const setUnknown = { type: 'fill-field', field: 'units', value: UNKNOWN };
    const rest = count - (bracketed?.count ?? 0);
    const suggestions: Suggestion[] = [];
    if (bracketed) {
      const label = `Take the units from the brackets that end the description (${counted(bracketed.count, 'trait')})`;
      suggestions.push({ label, fixes: [fromBrackets] });
    }
    if (rest > 0) {
      // Units that the description does give must not be lost under "unknown".
      suggestions.push(
        bracketed
          ? {
              label: `Do that, and set the other ${counted(rest, 'trait')} to “${UNKNOWN}”`,
              fixes: [fromBrackets, setUnknown],
            }
          : {
              label: `Nobody knows: set the units to “${UNKNOWN}” (${counted(rest, 'trait')})`,
              fixes: [setUnknown],
            },
      );
    }
    return suggestions;
  },
};

const unitsUnknown: FeatureRule = {
  ...phenotypeRule,
  code: 'trait.units-unknown',
  severity: 'warning',
  title: 'Traits whose units are unknown',
  advice: 'Give the units if you can find them out. The curator will see this.',
  check: ({ feature }) =>
    feature.inData && isUnknown(feature.fields.get('units'))
      ? { field: 'units', explain: () => `The units of ${quoted(feature.name)} are unknown.` }
      : undefined,
};

const descriptionIsName: FeatureRule = {
  ...phenotypeRule,
  code: 'trait.description-is-name',
  severity: 'warning',
  title: 'Descriptions that only repeat the name',
  advice: 'Say what was measured, how, and in which individuals, so that others can find and use the trait.',
  check: ({ feature }) =>
    feature.inData && feature.fields.get('description') === feature.name
      ? { field: 'description', explain: () => `${quoted(feature.name)} is described by its name alone.` }
      : undefined,
};

const badPubMedId: FeatureRule = {
  ...phenotypeRule,
  code: 'trait.pubmedid-malformed',
  severity: 'error',
  title: 'Malformed PubMed ids',
  advice: 'A PubMed id is a whole number, such as 16799992. Leave it empty for an unpublished trait.',
  check({ feature }) {
    const text = feature.inData ? feature.fields.get('pubmedid') : undefined;
    if (text === undefined || parsePubMedId(text) !== undefined) return undefined;
    return { field: 'pubmedid', explain: () => `${quoted(text)} is not a PubMed id.` };
  },
};

const alreadyPromoted: FeatureRule = {
  ...phenotypeRule,
  code: 'trait.already-promoted',
  severity: 'error',
  title: 'Traits that the population already has',
  advice: 'Drop them: the same name, description and values are in the main database.',
  skipped: needsCatalog,
  check({ feature, cells: { value } }, context) {
    const namesakes = context.known('trait', feature.name);
    if (namesakes.length === 0 || !feature.inData) return undefined;
    const values = value.where(() => true).map((id) => [context.sampleName(id), value.number(id)] as const);
    const fingerprint = traitFingerprint(feature.fields.get('description') ?? '', values);
    const same = namesakes.find(({ promoted }) => promoted?.fingerprint === fingerprint)?.promoted;
    return same && { explain: () => `${quoted(feature.name)} was promoted before, as trait ${same.number}.` };
  },
  suggest: ({ count }) => [
    dropFlagged('trait', 'trait.already-promoted', `Drop the ${counted(count, 'trait')}`),
  ],
};

export const phenotypeRules = [
  notDescribed,
  notInData,
  descriptionMissing,
  unitsMissing,
  unitsUnknown,
  descriptionIsName,
  badPubMedId,
  alreadyPromoted,
];
