import { Injectable } from '@nestjs/common';
import { TEXT_LIMITS } from '../checks/index.js';
import { MainStore } from '../database/index.js';
import { Refusal } from '../refusal/index.js';
import { listed, nameKey, quoted } from '../words/index.js';
import { CatalogWrite } from './catalog-write.js';
import { locatePopulation, type PopulationAddress } from './locate.js';
import { nameSkeleton } from './nearest-names.js';
import {
  type CatalogSample,
  enrol,
  listMembers,
  type Member,
  planEnrolment,
  type SampleRequest,
} from './records/samples.js';
import { readField } from './registry/fields.js';
import { addRecord, type CatalogRecord, type SaveOptions } from './registry/record-store.js';
import { POPULATION } from './registry/record-types.js';

export interface AddedSamples {
  /** New to the species. */
  created: number;
  /** Already in another population of the species. */
  joined: number;
  alreadyMembers: number;
  /** New names that are a member's alias, or its name but for zeros and punctuation. Absent if there are none. */
  nearDuplicates?: { name: string; member: string }[];
}

/** `“1” (in F2-iron) and “2” (in F2-iron)`. */
export function listedClashes(clashes: readonly CatalogSample[]): string {
  return listed(
    clashes.map(
      ({ name, populations }) => `${quoted(name)} (in ${listed(populations.map((each) => each.name))})`,
    ),
  );
}

function clashRefusal(clashes: readonly CatalogSample[]): Refusal {
  return new Refusal(
    'conflict',
    `Another population of the species already has ${listedClashes(clashes)}, so no sample was added. ` +
      'Say that it is the same individual, or give the new samples a prefix.',
    {
      field: 'clash',
      samples: clashes.map(({ name, populations }) => ({
        name,
        populations: populations.map((each) => each.name),
      })),
    },
  );
}

/** Members keep their names. All others get the prefix, so that one study's samples are named alike. */
function withPrefix(
  samples: readonly SampleRequest[],
  prefix: string,
  members: readonly Member[],
): SampleRequest[] {
  const memberKeys = new Set(members.map(({ name }) => nameKey(name)));
  const field = { name: 'prefix', label: 'With the prefix, a name', most: TEXT_LIMITS.sample.name };
  return samples.map((sample) =>
    memberKeys.has(nameKey(sample.name))
      ? sample
      : { ...sample, name: String(readField(field, prefix + sample.name)) },
  );
}

function lookalikes(
  names: readonly string[],
  members: readonly Member[],
): { name: string; member: string }[] {
  const known = new Map(
    members.flatMap(({ name, aliases }) => [...aliases, name].map((each) => [nameSkeleton(each), name])),
  );
  return names.flatMap((name) => {
    const member = known.get(nameSkeleton(name));
    return member === undefined ? [] : [{ name, member }];
  });
}

/** Builds up populations. */
@Injectable()
export class CatalogService {
  constructor(private readonly store: MainStore) {}

  async addPopulation(species: string, details: object): Promise<CatalogRecord> {
    return (
      await this.store.transaction((transaction) => addRecord(transaction, POPULATION, { species }, details))
    ).record;
  }

  /** All or none. */
  addSamples(
    address: PopulationAddress,
    samples: readonly SampleRequest[],
    { prefix, wary }: SaveOptions & { prefix?: string } = {},
  ): Promise<AddedSamples> {
    return this.store.transaction(async (transaction) => {
      const write = await CatalogWrite.open(transaction, address.species);
      const { population } = await locatePopulation(transaction, address);
      const earlier = await listMembers(transaction, population);
      const requests = prefix ? withPrefix(samples, prefix, earlier) : samples;
      const enrolment = await planEnrolment(transaction, population.key, requests);
      const { clashes, unknown, joining, members, newcomers } = enrolment;
      if (clashes.length > 0) throw clashRefusal(clashes);
      const near = lookalikes(newcomers, earlier);
      if (wary && near.length > 0) {
        const pairs = listed(near.map(({ name, member }) => `${quoted(name)} may be ${quoted(member)}`));
        const message = `${pairs}, which the population has. No sample was added. If they differ, say so below.`;
        throw new Refusal('conflict', message, { field: 'distinct' });
      }
      await enrol(write, population, enrolment);
      const counts = { created: unknown.length, joined: joining.length, alreadyMembers: members.length };
      return near.length > 0 ? { ...counts, nearDuplicates: near } : counts;
    });
  }
}
