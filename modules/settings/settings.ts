import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { z } from 'zod';
import { Refusal } from '../refusal/index.js';
import { unknownSettings } from './unknown-settings.js';

const EUTILITIES = 'https://eutils.ncbi.nlm.nih.gov/entrez/eutils';

/** A longer timer would go off at once. */
const MOST_SECONDS = 2_000_000;

const positive = z.coerce.number({ error: 'must be a whole number above 0, with no unit' }).int().positive();
const count = (fallback: number): z.ZodType<number> => positive.default(fallback);
const seconds = (fallback: number): z.ZodType<number> =>
  positive.max(MOST_SECONDS, `must be at most ${MOST_SECONDS}, which is 23 days`).default(fallback);
const flag = z.stringbool().default(false);
const url = (protocol: RegExp, example: string): z.ZodOptional<z.ZodURL> =>
  z.url({ protocol, error: `must be a URL such as ${example}` }).optional();

/** Every setting, under the name of its environment variable. docs/operating.md explains each. */
export const settingsSchema = z.object({
  GREENROOM_DATA_DIR: z
    .string()
    .default('./data')
    .transform((path) => resolve(path)),
  GREENROOM_HOST: z.string().default('127.0.0.1'),
  PORT: z.coerce.number().int().min(0).max(65_535).default(3000),
  GREENROOM_PUBLIC_URL: url(/^https?$/, 'https://greenroom.example.org').refine(
    (address) => address === undefined || !URL.canParse(address) || new URL(address).pathname === '/',
    'must have no path, because Greenroom needs a host name of its own',
  ),
  GREENROOM_TRUSTED_PROXIES: z.coerce.number().int().min(0).default(0),
  GREENROOM_LOG_LEVEL: z.enum(['silent', 'error', 'warn', 'info', 'debug']).default('info'),
  GREENROOM_METRICS_PASSWORD: z.string().min(16, 'must have at least 16 characters').optional(),
  GREENROOM_STAGING_JOURNAL: z.enum(['wal', 'delete']).default('wal'),
  DATABASE_URL: url(/^(mysql|mariadb)$/, 'mariadb://user:password@localhost/greenroom'),
  REDIS_URL: url(/^rediss?$/, 'redis://localhost:6379'),

  GREENROOM_JOB_CONCURRENCY: count(2),
  GREENROOM_LEASE_SECONDS: seconds(30),
  GREENROOM_ALLOW_SELF_APPROVAL: flag,
  GREENROOM_RETENTION_DAYS: positive.optional(),
  GREENROOM_RETENTION_GRACE_DAYS: count(14),

  GREENROOM_NCBI_EMAIL: z.email({ error: 'must be an e-mail address' }).optional(),
  GREENROOM_NCBI_API_KEY: z.string().optional(),
  GREENROOM_NCBI_URL: url(/^https?$/, EUTILITIES).default(EUTILITIES),

  GREENROOM_GENOTYPE_DIR: z.string().optional(),
  GREENROOM_GEMMA: z.string().default('gemma'),
  GREENROOM_GEMMA_SECONDS: seconds(3600),
  GREENROOM_KINSHIP_CACHE_BYTES: count(2e9),

  GREENROOM_SMTP_URL: url(/^smtps?$/, 'smtps://user:password@mail.example.org'),
  GREENROOM_MAIL_FROM: z.string().includes('@', { error: 'must hold an e-mail address' }).optional(),

  GREENROOM_FETCH_HOSTS: z
    .string()
    .default('')
    .transform((list) =>
      list
        .toLowerCase()
        .split(/[\s,]+/)
        .filter(Boolean),
    )
    .refine(
      (hosts) => hosts.every((host) => /^([a-z\d._-]+|\[[a-f\d:]+\])(:\d+)?$/.test(host)),
      'must list hosts, such as files.example.org,lab.example.org:8443',
    ),
  GREENROOM_FETCH_SECONDS: seconds(600),

  GREENROOM_QUOTA_BYTES: count(200e9),
  GREENROOM_UNFINISHED_UPLOAD_HOURS: count(72),
  GREENROOM_MAX_UPLOAD_BYTES: count(5e9),
  GREENROOM_MAX_UNPACKED_BYTES: count(50e9),
  GREENROOM_MAX_EXPANSION: count(250),
  GREENROOM_MAX_ARCHIVE_ENTRIES: count(10_000),
  GREENROOM_MAX_COLUMNS: count(1_000_000),
  GREENROOM_MAX_LINE_BYTES: count(64e6),
});

type Environment = z.output<typeof settingsSchema>;

/** For code that runs with no `Settings` at hand. A child process inherits the variable. */
export function stagingJournal(): Environment['GREENROOM_STAGING_JOURNAL'] {
  return process.env.GREENROOM_STAGING_JOURNAL === 'delete' ? 'delete' : 'wal';
}

function* likelyMistakes(env: Environment): Generator<string> {
  if (env.GREENROOM_TRUSTED_PROXIES > 0 && env.GREENROOM_PUBLIC_URL === undefined)
    yield 'Behind a proxy, set GREENROOM_PUBLIC_URL, or links will lead to the local address.';
  if (env.GREENROOM_GENOTYPE_DIR !== undefined && !existsSync(env.GREENROOM_GENOTYPE_DIR))
    yield `There is no folder ${resolve(env.GREENROOM_GENOTYPE_DIR)}. Check GREENROOM_GENOTYPE_DIR.`;
}

/** The validated environment. Nest injects it by this class. */
export class Settings {
  readonly env: Readonly<Environment>;
  /** What is probably a mistake, but no reason not to start. */
  readonly warnings: string[];

  constructor(environment: NodeJS.ProcessEnv = process.env) {
    // Compose files and unit files leave a variable empty to mean that it is not set.
    const given = Object.fromEntries(Object.entries(environment).filter(([, value]) => value !== ''));
    const parsed = settingsSchema.safeParse(given);
    if (!parsed.success) {
      const faults = parsed.error.issues.map((issue) => `${issue.path.join('.')}: ${issue.message}`);
      throw new Refusal('malformed', `Correct these settings and start again.\n${faults.join('\n')}`);
    }
    this.env = parsed.data;
    this.warnings = [
      ...unknownSettings(Object.keys(given), Object.keys(settingsSchema.shape)),
      ...likelyMistakes(this.env),
    ];
  }

  /** A path inside the data folder. */
  dataPath(...parts: string[]): string {
    return resolve(this.env.GREENROOM_DATA_DIR, ...parts);
  }

  get readingLimits(): {
    unpackedBytes: number;
    expansion: number;
    archiveEntries: number;
    columns: number;
    lineBytes: number;
  } {
    return {
      unpackedBytes: this.env.GREENROOM_MAX_UNPACKED_BYTES,
      expansion: this.env.GREENROOM_MAX_EXPANSION,
      archiveEntries: this.env.GREENROOM_MAX_ARCHIVE_ENTRIES,
      columns: this.env.GREENROOM_MAX_COLUMNS,
      lineBytes: this.env.GREENROOM_MAX_LINE_BYTES,
    };
  }
}
