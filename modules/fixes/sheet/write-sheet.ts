import { stringify } from 'csv-stringify/sync';
import { ANNOTATION_FIELDS } from '../../checks/index.js';
import { guarded } from '../../formats/index.js';
import { Pace } from '../../pace/index.js';
import { BATCH_ROWS, type Feature, referenceToFeature, type Staging } from '../../staging/index.js';
import { OCCURRENCE_HEADER } from './sheet-text.js';

const PHENOTYPE_FIELDS = ['description', 'units', 'pubmedid'];

/** Excel takes a CSV file for UTF-8 only if it starts with this. */
const BYTE_ORDER_MARK = '\uFEFF';

async function* pagesOfTraits(staging: Staging): AsyncGenerator<Feature[]> {
  const pace = new Pace();
  for (let afterId = 0; ;) {
    const page = staging.features.page('trait', afterId, BATCH_ROWS);
    const last = page.at(-1);
    if (!last) return;
    afterId = last.id;
    yield page;
    await pace.giveWay();
  }
}

function linesOf(rows: readonly string[][]): string {
  // Quoting the other separators too keeps a reader from taking one of them for this file's.
  return stringify(
    rows.map((row) => row.map(guarded)),
    { record_delimiter: 'windows', quoted_match: /[\r\n;\t]/ },
  );
}

/** Every trait's metadata as CSV, with empty columns for the fields that are expected. */
export async function* sheetText(staging: Staging): AsyncGenerator<string> {
  const occurrenceOf = (trait: Feature): string => {
    const reference = referenceToFeature(staging, trait);
    return typeof reference === 'string' ? '' : String(reference.occurrence);
  };
  const found = new Set<string>(
    staging.bundle().kind === 'expression' ? ANNOTATION_FIELDS : PHENOTYPE_FIELDS,
  );
  let namesakes = false;
  for await (const traits of pagesOfTraits(staging)) {
    for (const trait of traits) for (const field of trait.fields.keys()) found.add(field);
    namesakes ||= traits.some((trait) => occurrenceOf(trait) !== '');
  }
  const fields = [...found];
  yield BYTE_ORDER_MARK + linesOf([['trait', ...(namesakes ? [OCCURRENCE_HEADER] : []), ...fields]]);
  for await (const traits of pagesOfTraits(staging)) {
    yield linesOf(
      traits.map((trait) => [
        trait.name,
        ...(namesakes ? [occurrenceOf(trait)] : []),
        ...fields.map((field) => trait.fields.get(field) ?? ''),
      ]),
    );
  }
}
