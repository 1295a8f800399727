import { Injectable } from '@nestjs/common';
import { changedMeanwhile } from '../../catalog/index.js';
import { csvName, joined, linesBySample, numberText, PLAIN_CALLS, Survey } from '../../exports/index.js';
import { PromotedSources } from '../../preview/index.js';
import { Refusal } from '../../refusal/index.js';
import { quoted } from '../../words/index.js';
import { Directory, type PublicDataset } from './directory.service.js';
import type { Scope } from './read.dto.js';
import type { GnValue } from './records.dto.js';
import { CSV, type Download, noResults, sorted, splitExtension } from './reply.js';
import { traitName } from './trait-fields.js';
import { Traits } from './traits.service.js';

const MISSING = 'x';

@Injectable()
export class SampleData {
  constructor(
    private readonly directory: Directory,
    private readonly traits: Traits,
    private readonly sources: PromotedSources,
  ) {}

  async table(file: string, scope: Scope): Promise<Download> {
    const [name] = splitExtension(file, ['csv']);
    const dataset = await this.directory.dataset(name, scope);
    const { kind, group } = dataset;
    const source = await (kind === 'phenotypes'
      ? this.sources.phenotypes(undefined, group)
      : this.sources.dataset(undefined, kind, { ...group, dataset: dataset.name }));
    const survey = await Survey.of(source, kind === 'genotypes' ? 'marker' : 'trait');
    if (!survey) throw noResults(`traits in ${quoted(name)}`);
    if ([...survey.calls.keys()].some((call) => !PLAIN_CALLS.includes(call))) {
      throw new Refusal(
        'conflict',
        `${quoted(name)} has calls that -1, 0 and 1 cannot stand for. Ask for genotypes/rqtl2/GROUP.`,
      );
    }
    return {
      fileName: `${dataset.name}.csv`,
      contentType: CSV,
      chunks: this.text(dataset, survey),
    };
  }

  async ofTrait(datasetName: string, trait: string, scope: Scope): Promise<GnValue[]> {
    const { dataset, matrix, row } = await this.traits.find(datasetName, trait, scope);
    const values = matrix.samples.flatMap<GnValue>(({ name }, at) => {
      const [value = NaN, se = NaN, n = NaN] = [row.value[at], row.se[at], row.n[at]];
      if (Number.isNaN(value)) return [];
      return sorted({
        sample_name: name,
        sample_name_2: name,
        value,
        data_id: row.feature.recordId,
        ...(!Number.isNaN(se) && { se }),
        ...(!Number.isNaN(n) && dataset.kind === 'phenotypes' && { n_cases: String(n) }),
      });
    });
    if (values.length === 0) throw noResults(`values of ${quoted(trait)} in ${quoted(datasetName)}`);
    return values;
  }

  private async *text(dataset: PublicDataset, survey: Survey): AsyncGenerator<string> {
    const matrix = await this.directory.open(dataset);
    let count = 0;
    for await (const page of this.traits.pages(matrix, survey.featureCount)) {
      const names = page.map((feature) => csvName(traitName(dataset, feature)));
      yield `${count === 0 ? 'id' : ''},${names.join(',')}`;
      count += page.length;
    }
    if (count !== survey.featureCount) throw changedMeanwhile();
    yield '\n';
    const samples = survey.samples.map(({ at, name }) => ({ at, heading: csvName(name) }));
    const lines = linesBySample(survey, samples, 'value', (cell) =>
      typeof cell === 'number' ? numberText(cell) : MISSING,
    );
    yield* joined(lines, ',');
  }
}
