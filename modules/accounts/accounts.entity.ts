import { Column, Entity, PrimaryColumn, PrimaryGeneratedColumn } from 'typeorm';
import type { Actor, UserRole } from '../web/index.js';

@Entity('gr_user')
export class User {
  @PrimaryGeneratedColumn() id!: number;
  /** In lower case. */
  @Column('varchar') email!: string;
  @Column('varchar', { nullable: true }) name!: string | null;
  @Column('varchar') role!: UserRole;
  /** Null until the invitation is accepted. */
  @Column('varchar', { nullable: true }) passwordHash!: string | null;
  @Column('bigint') createdAt!: number;
  @Column('bigint', { nullable: true }) disabledAt!: number | null;
}

export function toActor({ id, email, name, role }: User): Actor {
  return { id, email, name: name ?? email, role };
}

@Entity('gr_session')
export class Session {
  @PrimaryColumn('varchar') digest!: string;
  @Column('int') userId!: number;
  @Column('bigint') expiresAt!: number;
}

@Entity('gr_api_token')
export class ApiToken {
  @PrimaryGeneratedColumn() id!: number;
  @Column('varchar') digest!: string;
  @Column('int') userId!: number;
  @Column('varchar') name!: string;
  /** The last few characters, by which a person can tell their tokens apart. */
  @Column('varchar') ending!: string;
  @Column('bigint') createdAt!: number;
  @Column('bigint', { nullable: true }) usedAt!: number | null;
}

/** A one-time link that sets a person's password or, with no person, creates the first admin. */
@Entity('gr_account_link')
export class AccountLink {
  @PrimaryColumn('varchar') digest!: string;
  @Column('int', { nullable: true }) userId!: number | null;
  @Column('bigint') expiresAt!: number;
}

/** Both names are digests, since people sometimes type a password where the address belongs. */
@Entity('gr_password_attempt')
export class PasswordAttempt {
  @PrimaryGeneratedColumn() id!: number;
  @Column('varchar') account!: string;
  @Column('varchar') address!: string;
  @Column('bigint') madeAt!: number;
}
