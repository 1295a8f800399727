import { Injectable } from '@nestjs/common';
import { MainStore } from '../../database/index.js';
import type { Actor } from '../../web/index.js';
import { clearanceOf, visibleWith } from '../clearance.js';
import { locatePopulation, type PopulationAddress } from '../locate.js';
import { listMembers } from '../records/samples.js';
import { under } from '../sql.js';

export interface AttributeTable {
  attributes: string[];
  /** In the population's order, each with a value or null for each attribute. */
  samples: { name: string; values: (string | null)[] }[];
}

/** Reads the attributes of a population's samples, such as sex. A confidential submission's are confidential too. */
@Injectable()
export class AttributeService {
  constructor(private readonly store: MainStore) {}

  async names(actor: Actor | undefined, address: PopulationAddress): Promise<{ id: number; name: string }[]> {
    const { population } = await locatePopulation(this.store.reader, address);
    return this.store.reader.query(
      `SELECT a.Id AS id, a.Name AS name FROM CaseAttribute a WHERE ${under(population.key, 'a')} AND EXISTS
         (SELECT 1 FROM CaseAttributeXRef x WHERE ${under(population.key, 'x')} AND x.CaseAttributeId = a.Id AND ${visibleTo(actor)})
       ORDER BY a.Id`,
    );
  }

  async table(actor: Actor | undefined, address: PopulationAddress): Promise<AttributeTable> {
    const { reader } = this.store;
    const { population } = await locatePopulation(reader, address);
    const members = await listMembers(reader, population);
    const attributes = await this.names(actor, address);
    const samples: AttributeTable['samples'] = members.map(({ name }) => ({ name, values: [] }));
    for (const { id: caseAttributeId } of attributes) {
      const rows = await reader.query<{ id: number; value: string }[]>(
        `SELECT x.StrainId AS id, x.Value AS value FROM CaseAttributeXRef x
         WHERE ${under({ ...population.key, caseAttributeId }, 'x')} AND ${visibleTo(actor)}`,
      );
      const values = new Map(rows.map(({ id, value }) => [id, value]));
      members.forEach(({ id }, at) => samples[at]?.values.push(values.get(id) ?? null));
    }
    return { attributes: attributes.map(({ name }) => name), samples };
  }
}

function visibleTo(actor: Actor | undefined): string {
  return `(x.ReceiptId IS NULL OR ${visibleWith(clearanceOf(actor), 'x.ReceiptId')})`;
}
