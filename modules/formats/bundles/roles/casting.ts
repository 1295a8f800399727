import type { Kind } from '../../kind.js';
import type { ReadProblem } from '../../problem.js';
import type { ReadingOptions } from '../../reading-options.js';
import { ROLES, type Role, roleWords } from '../../role.js';
import { optionsOfFile, type FoundFile } from '../found-file.js';
import { guessRole } from './guess-role.js';

export type Choice = NonNullable<ReadProblem['choices']>[number];

/** The tables without which a kind has nothing to promote. */
export const MAIN_ROLES: Readonly<Record<Kind, readonly [Role, ...Role[]]>> = {
  phenotypes: ['pheno'],
  genotypes: ['geno'],
  cross: ['pheno', 'geno'],
  expression: ['pheno'],
  samples: ['covar'],
};

const USUAL_ROLES: Readonly<Record<Kind, readonly Role[]>> = {
  phenotypes: ['pheno', 'phenocovar', 'phenose', 'phenonum', 'covar', 'geno'],
  genotypes: ['geno', 'gmap', 'pmap', 'founder_geno', 'covar'],
  cross: ROLES,
  expression: ['pheno', 'phenose', 'phenocovar', 'covar'],
  samples: ['covar'],
};

/** Which file has which role, as far as that is settled. What a person has said is settled from the start. */
export class Casting {
  readonly problems: ReadProblem[] = [];
  /** In the order of reading. */
  readonly roles = new Map<FoundFile, Role | 'ignore'>();
  /** Files that a problem already asks about. */
  readonly asked = new Set<FoundFile>();
  /** Roles whose lack a problem already explains. */
  readonly explained = new Set<Role>();
  /** Genotypes that are named but not here, and that are not to be promoted. */
  genotypeSource?: string;
  /** Why each URL was not fetched. */
  readonly unfetched = new Map<string, string>();
  readonly files: FoundFile[] = [];

  constructor(
    files: readonly FoundFile[],
    readonly kind: Kind,
    readonly options: ReadingOptions,
  ) {
    this.add(files);
  }

  add(files: readonly FoundFile[]): void {
    for (const file of files) {
      this.files.push(file);
      const role = this.chosenRole(file);
      if (role) this.roles.set(file, role);
    }
  }

  chosenRole(file: FoundFile): Role | 'ignore' | undefined {
    return optionsOfFile(this.options, file).role;
  }

  /** Gives a role and says why. */
  assume(file: FoundFile, role: Role, because: string): void {
    this.roles.set(file, role);
    const message = `This was read as ${this.words(role)}, because ${because}.`;
    this.problems.push({ rule: 'file.assumed', file: file.name, role, message });
  }

  has(role: Role): boolean {
    return [...this.roles.values()].includes(role);
  }

  lackingMainRoles(): Role[] {
    return MAIN_ROLES[this.kind].filter((role) => !this.has(role));
  }

  spare(type: FoundFile['type'] = 'table'): FoundFile[] {
    return this.files.filter((file) => file.type === type && !this.roles.has(file) && !this.asked.has(file));
  }

  guess(file: FoundFile): Role | undefined {
    return guessRole(file, this.kind)?.role;
  }

  words(role: Role): string {
    return roleWords(role, this.kind);
  }

  choice({ name }: { name: string }, role: Role | 'ignore'): Choice {
    const label = role === 'ignore' ? `Leave ${name} out` : `Read ${name} as ${this.words(role)}`;
    return { label, changes: [{ file: name, role }] };
  }

  /** Every role that the file may have, the likeliest first. */
  choicesOfRole(file: FoundFile): Choice[] {
    const guess = this.guess(file);
    const lacking = this.lackingMainRoles();
    // With nothing to go on, it is safer to leave a table out than to read it as, say, standard errors.
    const first = guess ?? lacking[0] ?? 'ignore';
    const roles = new Set<Role | 'ignore'>([first, ...lacking, ...USUAL_ROLES[this.kind], 'ignore']);
    return [...roles].map((role) => this.choice(file, role));
  }

  /** The files that may have the role, the likeliest first. */
  choicesOfFile(role: Role, files: readonly FoundFile[]): Choice[] {
    const rank = (file: FoundFile): number => [undefined, role].indexOf(this.guess(file));
    return files
      .slice(0, 100)
      .filter(({ fault }) => !fault)
      .sort((a, b) => rank(b) - rank(a))
      .slice(0, 12)
      .map((file) => this.choice(file, role));
  }
}
