import { Controller, Get, Param, Query, Render } from '@nestjs/common';
import { PhenotypeService, TraitListQuery, traitListView } from '../catalog/index.js';
import { Refusal } from '../refusal/index.js';
import { SubmissionService } from '../submissions/index.js';
import { type Actor, Allow, CurrentActor, IdPipe } from '../web/index.js';
import { PromotionService } from './promotion.service.js';

@Controller('submissions/:id/promoted')
@Allow('signed-in')
export class PromotedController {
  constructor(
    private readonly submissions: SubmissionService,
    private readonly promotions: PromotionService,
    private readonly phenotypes: PhenotypeService,
  ) {}

  @Get()
  @Render('promotion/promoted')
  async page(
    @CurrentActor() actor: Actor,
    @Param('id', IdPipe) id: number,
    @Query() { q = '', ...paging }: TraitListQuery,
  ): Promise<object> {
    const submission = await this.submissions.visibleTo(actor, id);
    const receipt = await this.promotions.findReceipt(id);
    if (!receipt) {
      throw new Refusal(
        'conflict',
        'This submission has not been promoted. Its traits get their identifiers once a curator approves it.',
      );
    }
    const list = await this.phenotypes.listPromoted(actor, receipt, q, paging);
    return {
      title: `Promoted: ${submission.title}`,
      submission,
      receipt,
      ...traitListView(list, `/submissions/${id}/promoted`, q),
    };
  }
}
