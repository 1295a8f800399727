import { Injectable, Logger, type OnModuleDestroy } from '@nestjs/common';
import type { Transporter } from 'nodemailer';
import { IsNull, LessThan, LessThanOrEqual, Not } from 'typeorm';
import { User } from '../../accounts/index.js';
import { WorkflowStore } from '../../database/index.js';
import { Refusal } from '../../refusal/index.js';
import { Settings } from '../../settings/index.js';
import { PublicUrl } from '../../web/index.js';
import { letterOf } from './letter.js';
import { Notification } from './notification.entity.js';

const MINUTE_MS = 60_000;
/** Jobs and other servers write to the outbox too, and cannot wake this process. */
const POLL_MS = 2000;
/** How long a server has a message to itself: far longer than the timeouts let one attempt take. */
const CLAIM_MS = 15 * MINUTE_MS;
const GIVE_UP_AFTER_MS = 24 * 60 * MINUTE_MS;
const TIMEOUTS_MS = {
  dnsTimeout: 10_000,
  connectionTimeout: 10_000,
  greetingTimeout: 15_000,
  socketTimeout: 60_000,
};

function pauseAfter(attempts: number): number {
  return Math.min(60 * MINUTE_MS, 1000 * 3 ** (attempts - 1));
}

/** A refused sign-in or sender is a fault of the settings, which may yet be mended. */
function isRefusedForGood(error: unknown): boolean {
  const { responseCode = 0, command = '' } = error as { responseCode?: number; command?: string };
  return responseCode >= 500 && ['RCPT TO', 'DATA'].includes(command);
}

/** Empties the outbox. Only a server starts it: a job's process may exit as soon as it has committed. */
@Injectable()
export class MailSender implements OnModuleDestroy {
  private readonly logger = new Logger(MailSender.name);
  private transport?: Transporter;
  private timer?: NodeJS.Timeout;
  private sending?: Promise<void>;

  constructor(
    private readonly settings: Settings,
    private readonly store: WorkflowStore,
    private readonly publicUrl: PublicUrl,
  ) {}

  get isSetUp(): boolean {
    return this.settings.env.GREENROOM_SMTP_URL !== undefined;
  }

  async start(): Promise<void> {
    const { GREENROOM_SMTP_URL: address, GREENROOM_MAIL_FROM: from } = this.settings.env;
    if (address === undefined) return;
    if (from === undefined) {
      throw new Refusal(
        'malformed',
        'GREENROOM_SMTP_URL is set, so set GREENROOM_MAIL_FROM too: the sender, such as greenroom@example.org.',
      );
    }
    const url = new URL(address);
    for (const [name, ms] of Object.entries(TIMEOUTS_MS)) {
      if (!url.searchParams.has(name)) url.searchParams.set(name, String(ms));
    }
    const { createTransport } = await import('nodemailer');
    this.transport = createTransport(url.href, { from, headers: { 'Auto-Submitted': 'auto-generated' } });
    this.timer = setInterval(() => this.wake(), POLL_MS);
  }

  /** Returns at once, and never throws. */
  wake(): void {
    if (!this.transport) return;
    this.sending ??= this.sendDue()
      .catch((error: unknown) => this.logger.error(error))
      .finally(() => (this.sending = undefined));
  }

  /** Lets the message under way finish, since one that was sent and not marked would be sent again. */
  async onModuleDestroy(): Promise<void> {
    clearInterval(this.timer);
    this.transport = undefined;
    await this.sending;
  }

  private async sendDue(): Promise<void> {
    for (let transport = this.transport; transport; transport = this.transport) {
      const due = await this.store.reader.findOne(Notification, {
        where: { mailDueAt: LessThanOrEqual(Date.now()) },
        order: { mailDueAt: 'ASC', id: 'ASC' },
      });
      if (!due) return;
      const oldest = Date.now() - GIVE_UP_AFTER_MS;
      if (due.at < oldest) await this.giveUpBefore(oldest);
      else if (await this.claim(due)) await this.send(transport, due);
    }
  }

  private async giveUpBefore(oldest: number): Promise<void> {
    const { affected } = await this.store.transaction((transaction) =>
      transaction.update(
        Notification,
        { mailDueAt: Not(IsNull()), at: LessThan(oldest) },
        { mailDueAt: null },
      ),
    );
    this.logger.warn(`E-mails that are a day old will not be sent: ${affected ?? 0}.`);
  }

  /** Of two servers that found the same message, one changes the row. */
  private async claim({ id, mailAttempts }: Notification): Promise<boolean> {
    const { affected } = await this.store.transaction((transaction) =>
      transaction.update(
        Notification,
        { id, mailAttempts, mailDueAt: Not(IsNull()) },
        { mailAttempts: mailAttempts + 1, mailDueAt: Date.now() + CLAIM_MS },
      ),
    );
    return affected === 1;
  }

  private async send(transport: Transporter, notification: Notification): Promise<void> {
    const { id, userId, mailAttempts } = notification;
    let mailDueAt: number | null = null;
    try {
      const user = await this.store.reader.findOneBy(User, { id: userId, disabledAt: IsNull() });
      const letter = letterOf(notification, (path) => this.publicUrl.of(path));
      // As an object, the address is not parsed for a list of several.
      if (user) await transport.sendMail({ ...letter, to: { name: '', address: user.email } });
    } catch (error) {
      if (!isRefusedForGood(error)) mailDueAt = Date.now() + pauseAfter(mailAttempts + 1);
      const outlook = mailDueAt === null ? 'was refused' : 'will be tried again';
      this.logger.warn(`The e-mail of notification ${id} ${outlook}: ${String(error)}`);
    }
    await this.store.transaction((transaction) =>
      transaction.update(Notification, { id, mailDueAt: Not(IsNull()) }, { mailDueAt }),
    );
  }
}
