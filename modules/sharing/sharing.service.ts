import { Injectable, type OnModuleInit } from '@nestjs/common';
import { type Actor, getEnabledUser, UserService } from '../accounts/index.js';
import { NotificationService, Watchers } from '../discussion/index.js';
import { Refusal } from '../refusal/index.js';
import {
  AnalystOpening,
  AuditLog,
  Collaborator,
  type CollaboratorAccess,
  SubmissionAccess,
  SubmissionRepository,
  SubmissionService,
  submits,
} from '../submissions/index.js';
import { quoted } from '../words/index.js';
import type { CollaboratorDto, CollaboratorInput, PersonDto, SharingDto } from './sharing.dto.js';

function personDto({ id, name, email }: Actor): PersonDto {
  return { id, name, email };
}

function collaboratorDto(person: Actor, given: CollaboratorAccess): CollaboratorDto {
  const mayEdit = submits(person);
  const { id, name, email } = person;
  return { id, name, email, access: mayEdit ? given : 'view', mayEdit };
}

function refuseAddress(message: string): Refusal {
  return new Refusal('malformed', message, { field: 'email' });
}

/** Whom, besides the curators, an owner lets into a submission. No change here raises its revision. */
@Injectable()
export class SharingService implements OnModuleInit {
  constructor(
    private readonly finder: SubmissionService,
    private readonly submissions: SubmissionRepository,
    private readonly access: SubmissionAccess,
    private readonly users: UserService,
    private readonly audit: AuditLog,
    private readonly watchers: Watchers,
    private readonly notifications: NotificationService,
  ) {}

  onModuleInit(): void {
    this.watchers.add(async ({ id }, transaction) =>
      (await transaction.findBy(Collaborator, { submissionId: id })).map(({ userId }) => userId),
    );
  }

  async describe(actor: Actor, id: number): Promise<SharingDto> {
    const submission = await this.finder.joinedBy(actor, id);
    const collaborators = await this.access.collaborators(submission);
    return {
      owner: personDto(await this.person(submission.ownerId)),
      collaborators: await Promise.all(
        collaborators.map(async ({ userId, access }) => collaboratorDto(await this.person(userId), access)),
      ),
      openToAnalysts: await this.access.isOpenToAnalysts(submission),
    };
  }

  /** For someone who is a collaborator already, it changes what they may do. */
  async add(owner: Actor, id: number, input: CollaboratorInput): Promise<CollaboratorDto> {
    await this.finder.ownedBy(owner, id);
    const access = input.access ?? 'view';
    const person = await this.candidate(owner, input.email, access);
    const { id: userId, name } = person;
    await this.submissions.lock(id, async ({ submission, transaction }) => {
      await getEnabledUser(transaction, userId);
      const key = { submissionId: id, userId };
      const earlier = await transaction.findOneBy(Collaborator, key);
      if (earlier?.access === access) return;
      if (earlier) await transaction.update(Collaborator, key, { access });
      else await transaction.insert(Collaborator, { ...key, access, addedAt: Date.now() });
      const details = { text: `let ${name} ${access} it`, userId, access };
      await this.audit.record(transaction, submission, { type: 'share', actorId: owner.id, details });
      const text = `${owner.name} has shared ${quoted(submission.title)} with you, to ${access}.`;
      await this.notifications.notify(transaction, {
        userIds: [userId],
        submission,
        text,
        path: `/submissions/${id}`,
      });
    });
    return collaboratorDto(person, access);
  }

  /** A collaborator can also leave. */
  async remove(actor: Actor, id: number, userId: number): Promise<void> {
    await (userId === actor.id ? this.finder.joinedBy(actor, id) : this.finder.ownedBy(actor, id));
    const text =
      userId === actor.id
        ? 'stopped collaborating'
        : `stopped sharing it with ${(await this.users.find(userId))?.name}`;
    await this.submissions.lock(id, async ({ submission, transaction }) => {
      const { affected } = await transaction.delete(Collaborator, { submissionId: id, userId });
      if (!affected) throw new Refusal('absent', 'This submission has no such collaborator.');
      const details = { text, userId };
      await this.audit.record(transaction, submission, { type: 'unshare', actorId: actor.id, details });
    });
  }

  async openToAnalysts(owner: Actor, id: number, open: boolean): Promise<SharingDto> {
    await this.finder.ownedBy(owner, id);
    await this.submissions.lock(id, async ({ submission, transaction }) => {
      const key = { submissionId: id };
      if ((await transaction.existsBy(AnalystOpening, key)) === open) return;
      if (open) await transaction.insert(AnalystOpening, { ...key, openedAt: Date.now() });
      else await transaction.delete(AnalystOpening, key);
      const type = open ? 'open-to-analysts' : 'close-to-analysts';
      const details = { text: `${open ? 'opened' : 'closed'} it to analysts` };
      await this.audit.record(transaction, submission, { type, actorId: owner.id, details });
    });
    return this.describe(owner, id);
  }

  private async candidate(owner: Actor, email: string, access: CollaboratorAccess): Promise<Actor> {
    const person = await this.users.findByEmail(email);
    if (!person) {
      throw refuseAddress(
        `No account has the address ${quoted(email)}. Check it, ask an admin to invite them, or send them a preview link.`,
      );
    }
    if (person.id === owner.id) throw refuseAddress('That is your own address. Give a collaborator’s.');
    if (access === 'edit' && !submits(person)) {
      throw refuseAddress(
        `${person.name} is an analyst, and analysts only read. Let them view it, or ask an admin to change their role.`,
      );
    }
    return person;
  }

  private async person(id: number): Promise<Actor> {
    const person = await this.users.find(id);
    if (!person) throw new Error(`The account ${id} is gone, though accounts are never deleted.`);
    return person;
  }
}
