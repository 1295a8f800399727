import type { EntityManager } from 'typeorm';
import { insertRows, type Population, under, visibleWith } from '../../catalog/index.js';
import { KINDS } from '../../formats/index.js';
import type { Staging } from '../../staging/index.js';
import { nameKey, quoted } from '../../words/index.js';
import { type Difference, recordDifferences } from '../differences.js';
import { addNamed, findOneByName } from '../named-rows.js';
import type { PromotionPart } from '../promotion-part.js';
import { unfitToPromote } from '../staged-rows.js';
import { sampleColumns } from './samples.part.js';

/** These belong to the sample itself, in every population. */
const SAMPLE_COLUMNS = ['aliases', 'symbol'];

interface AttributeValue {
  stagedId: number;
  sample: string;
  value: string;
}

interface Attribute {
  name: string;
  /** By staged sample id. */
  values: Map<number, AttributeValue>;
}

function stagedAttributes(staging: Staging): Attribute[] {
  const attributes = new Map<string, Attribute>();
  for (const { id: stagedId, name: sample, fields } of staging.promotedSamples()) {
    for (const [name, value] of fields) {
      if (SAMPLE_COLUMNS.includes(name)) continue;
      const attribute = attributes.get(nameKey(name)) ?? { name, values: new Map<number, AttributeValue>() };
      if ((attribute.values.get(stagedId)?.value ?? value) !== value) {
        throw unfitToPromote(
          `The attributes ${quoted(attribute.name)} and ${quoted(name)} count as one, but differ for ${quoted(sample)}.`,
        );
      }
      attribute.values.set(stagedId, { stagedId, sample, value });
      attributes.set(nameKey(name), attribute);
    }
  }
  return [...attributes.values()];
}

/** Sorts an attribute's values into those that are this promotion's to add, and those that the catalog has or contradicts. */
async function compare(
  database: EntityManager,
  population: Population | null,
  { name, values }: Attribute,
  promoter?: { ownerId: number },
): Promise<{ id?: number; added: AttributeValue[]; reused: AttributeValue[]; differences: Difference[] }> {
  const record =
    population && (await findOneByName(database, { table: 'CaseAttribute', parent: population.key }, name));
  if (!record) return { added: [...values.values()], reused: [], differences: [] };
  const rows = await database.query<
    { sampleKey: string; value: string; receiptId: number | null; visible: number }[]
  >(
    `SELECT s.NameKey AS sampleKey, x.Value AS value, x.ReceiptId AS receiptId,
       x.ReceiptId IS NULL OR ${visibleWith(promoter ?? 'all', 'x.ReceiptId')} AS visible
     FROM CaseAttributeXRef x JOIN Strain s ON s.SpeciesId = x.SpeciesId AND s.Id = x.StrainId
     WHERE ${under({ ...population.key, caseAttributeId: record.id }, 'x')}`,
  );
  const stored = new Map(rows.map((row) => [row.sampleKey, row]));
  const added: AttributeValue[] = [];
  const reused: AttributeValue[] = [];
  const differences: Difference[] = [];
  for (const staged of values.values()) {
    const row = stored.get(nameKey(staged.sample));
    if (!row) added.push(staged);
    // A confidential value is listed whether or not it agrees, so that the list does not give it away.
    else if (!row.visible || row.value !== staged.value) {
      const kept = row.visible ? row.value : null;
      differences.push({
        subject: 'sample',
        name: staged.sample,
        field: name,
        kept,
        submitted: staged.value,
      });
    } else if (row.receiptId !== null) reused.push(staged);
  }
  return { id: record.id, added, reused, differences };
}

export const attributesPart: PromotionPart = {
  kinds: KINDS,

  async plan({ staging, database, population }) {
    const names: string[] = [];
    let rows = 0;
    const differences: Difference[][] = [];
    for (const attribute of stagedAttributes(staging)) {
      const found = await compare(database, population, attribute);
      if (found.id === undefined) names.push(attribute.name);
      rows += found.added.length;
      differences.push(found.differences);
    }
    return {
      tables: [
        { table: 'CaseAttribute', label: 'Sample attributes', rows: names.length },
        { table: 'CaseAttributeXRef', label: 'Values of attributes', rows },
      ],
      newRecords: [{ type: 'attribute', label: 'New sample attributes', names }],
      differences: differences.flat(),
    };
  },

  async write(promotion) {
    const { staging, write, population, receipt, ledger } = promotion;
    const ids = new Map((await sampleColumns(promotion)).map(({ stagedId, id }) => [stagedId, id]));
    for (const attribute of stagedAttributes(staging)) {
      const { id, added, reused, differences } = await compare(
        write.transaction,
        population,
        attribute,
        receipt,
      );
      const caseAttributeId =
        id ?? (await addNamed(promotion, { table: 'CaseAttribute', parent: population.key }, attribute.name));
      await ledger.addRows(
        'CaseAttributeXRef',
        { ...population.key, caseAttributeId },
        added.map(({ stagedId, value }) => ({
          strainId: ids.get(stagedId) ?? null,
          value,
          receiptId: receipt.submissionId,
        })),
      );
      await recordDifferences(write, differences);
      const reuse = { ...population.key, caseAttributeId, receiptId: receipt.submissionId };
      const rows = reused.map(({ stagedId }) => ({ ...reuse, strainId: ids.get(stagedId) ?? null }));
      await insertRows(write.transaction, 'CaseAttributeReuse', rows);
    }
  },
};
