import { Injectable, NotFoundException } from '@nestjs/common';
import { type Actor, curates, digestOf, newSecret } from '../accounts/index.js';
import { WorkflowStore } from '../database/index.js';
import { Refusal } from '../refusal/index.js';
import { AuditLog, type Submission, SubmissionRepository, SubmissionService } from '../submissions/index.js';
import { PublicUrl } from '../web/index.js';
import { counted, quoted } from '../words/index.js';
import { PreviewLink, stateOf } from './preview-link.entity.js';
import { type NewPreviewLinkDto, previewLinkDto, type PreviewLinkInput, USUAL_DAYS } from './sharing.dto.js';

const DAY = 24 * 60 * 60 * 1000;

/** What a working link leads to. */
export interface Preview {
  submission: Submission;
  /** Every address that its pages give must start with this. */
  path: string;
  expiresAt: number;
}

function pathOf(secret: string): string {
  return `/preview/${secret}`;
}

function describe({ id, label }: PreviewLink): string {
  return label ? `preview link ${id} for ${quoted(label)}` : `preview link ${id}`;
}

@Injectable()
export class PreviewLinkService {
  constructor(
    private readonly store: WorkflowStore,
    private readonly finder: SubmissionService,
    private readonly submissions: SubmissionRepository,
    private readonly audit: AuditLog,
    private readonly publicUrl: PublicUrl,
  ) {}

  /** Newest first, ended ones too. */
  async list(actor: Actor, id: number): Promise<PreviewLink[]> {
    await this.finder.joinedBy(actor, id);
    return this.store.reader.find(PreviewLink, { where: { submissionId: id }, order: { id: 'DESC' } });
  }

  async create(actor: Actor, id: number, input: PreviewLinkInput): Promise<NewPreviewLinkDto> {
    await this.finder.ownedBy(actor, id);
    const [secret, now, days] = [newSecret(), Date.now(), input.days ?? USUAL_DAYS];
    return this.submissions.lock(id, async ({ submission, transaction }) => {
      const link = await transaction.save(
        transaction.create(PreviewLink, {
          submissionId: id,
          digest: digestOf(secret),
          label: input.label ?? '',
          createdAt: now,
          expiresAt: now + days * DAY,
          revokedAt: null,
        }),
      );
      const details = { text: `created ${describe(link)}, to last ${counted(days, 'day')}`, linkId: link.id };
      await this.audit.record(transaction, submission, { type: 'create-link', actorId: actor.id, details });
      return Object.assign(previewLinkDto(link), { url: this.publicUrl.of(pathOf(secret)) });
    });
  }

  /** Curators can too, so that a link that has gone astray need not wait for an absent owner. */
  async revoke(actor: Actor, id: number, linkId: number): Promise<void> {
    await (curates(actor) ? this.finder.visibleTo(actor, id) : this.finder.ownedBy(actor, id));
    await this.submissions.lock(id, async ({ submission, transaction }) => {
      const link = await transaction.findOneBy(PreviewLink, { id: linkId, submissionId: id });
      if (!link) throw new Refusal('absent', 'This submission has no such preview link.');
      if (link.revokedAt !== null) return;
      await transaction.update(PreviewLink, { id: linkId }, { revokedAt: Date.now() });
      const details = { text: `revoked ${describe(link)}`, linkId };
      await this.audit.record(transaction, submission, { type: 'revoke-link', actorId: actor.id, details });
    });
  }

  /** A link that has ended answers as any unknown address does, so that it does not tell that it ever worked. */
  async open(secret: string): Promise<Preview> {
    const link = await this.store.reader.findOneBy(PreviewLink, { digest: digestOf(secret) });
    const submission = link && stateOf(link) === 'active' && (await this.finder.find(link.submissionId));
    if (!submission) throw new NotFoundException();
    return { submission, path: pathOf(secret), expiresAt: link.expiresAt };
  }
}
