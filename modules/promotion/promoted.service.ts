import { Injectable, type OnModuleInit } from '@nestjs/common';
import {
  attributesPath,
  DatasetService,
  PhenotypeService,
  type TraitListQuery,
  traitListView,
} from '../catalog/index.js';
import { MainStore } from '../database/index.js';
import { Refusal } from '../refusal/index.js';
import { SubmissionFrame, SubmissionService } from '../submissions/index.js';
import { type Actor, curates, pager } from '../web/index.js';
import { countDifferences, listDifferences } from './differences.js';
import { PromotionService } from './promotion.service.js';

const DIFFERENCES_ON_A_PAGE = 50;

/** The tables whose new rows a submitter would look for. */
const FIGURES = {
  Phenotype: 'Phenotypes',
  PublishData: 'Values',
  PublishSE: 'Standard errors',
  NStrain: 'Sample sizes',
  GenoXRef: 'Markers',
  GenoData: 'Calls',
  GenoFounder: 'Founders',
  ProbeSetXRef: 'Probe sets',
  ProbeSetData: 'Values',
  ProbeSetSE: 'Standard errors',
  ProbeSetN: 'Sample sizes',
  Strain: 'New samples',
  CaseAttributeXRef: 'Attribute values',
};

/** What became of a promoted submission, as the model of its page. */
@Injectable()
export class PromotedService implements OnModuleInit {
  constructor(
    private readonly store: MainStore,
    private readonly submissions: SubmissionService,
    private readonly frame: SubmissionFrame,
    private readonly promotions: PromotionService,
    private readonly phenotypes: PhenotypeService,
    private readonly datasets: DatasetService,
  ) {}

  onModuleInit(): void {
    this.frame.addTab({
      key: 'promoted',
      label: 'Promoted data',
      order: 90,
      path: '/promoted',
      shown: (actor, { state, target, ownerId }) =>
        state === 'promoted' && (!target.confidential || actor.id === ownerId || curates(actor)),
    });
  }

  async view(actor: Actor, id: number, { q = '', ...paging }: TraitListQuery, page: number): Promise<object> {
    const submission = await this.submissions.visibleTo(actor, id);
    const receipt = await this.promotions.findReceipt(id);
    if (!receipt) {
      throw new Refusal(
        'conflict',
        'This submission has not been promoted. Its data gets its identifiers once a curator approves it.',
      );
    }
    if (receipt.retractedAt !== null)
      throw new Refusal(
        'gone',
        `This promotion was retracted. The curator’s reason: ${receipt.retractionReason}`,
      );
    const path = `/submissions/${id}/promoted`;
    const list = await this.phenotypes.listPromoted(actor, receipt, q, paging);
    const address = { species: list.species.name, population: list.population.name };
    const total = await countDifferences(this.store.reader, id);
    const pages = pager(
      { page, size: DIFFERENCES_ON_A_PAGE, total },
      (to) => `${path}?page=${to}#differences`,
    );
    return {
      ...(await this.frame.model(actor, submission, 'promoted')),
      title: `Promoted: ${submission.title}`,
      receipt,
      figures: Object.entries(FIGURES)
        .map(([table, label]) => ({ label, rows: receipt.counts[table] }))
        .filter(({ rows }) => rows !== undefined),
      datasets: (await this.datasets.list(actor, address)).filter(({ receiptId }) => receiptId === id),
      attributesPath: receipt.counts.CaseAttributeXRef && attributesPath(address),
      differences: {
        rows: await listDifferences(this.store.reader, id, pages.offset, DIFFERENCES_ON_A_PAGE),
        pages,
      },
      hasPhenotypes: receipt.kind === 'phenotypes' || receipt.kind === 'cross',
      ...traitListView(list, path, q),
    };
  }
}
