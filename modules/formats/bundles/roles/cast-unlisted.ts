import { listed } from '../../../words/index.js';
import type { Role } from '../../role.js';
import type { FoundFile } from '../found-file.js';
import { MAIN_ROLES, type Casting, type Choice } from './casting.js';
import { guessRole, isNotesSheet } from './guess-role.js';

/** Gives roles where no control file lists the tables. `hasControl`: there is one, but it names no file. */
export function castUnlisted(casting: Casting, hasControl: boolean): void {
  const someChosen = [...casting.roles.values()].some((role) => role !== 'ignore');
  for (const file of casting.spare()) if (file.format === 'geno') casting.roles.set(file, 'geno');
  const tables = (): FoundFile[] => casting.spare().filter((file) => !isNotesSheet(file));

  // A lone PDF or README is still what the person meant as their data.
  const candidates = casting.roles.size + tables().length === 0 ? casting.spare('other') : tables();
  const [only] = candidates;
  const lacking = casting.lackingMainRoles();
  if (only && candidates.length === 1 && lacking[0] && !someChosen) {
    const role = lacking.find((each) => each === casting.guess(only)) ?? lacking[0];
    if (only.loose && !hasControl) casting.roles.set(only, role);
    else
      casting.assume(
        only,
        role,
        `it is the only table, and ${hasControl ? 'the control file names none' : 'there is no control file'}`,
      );
    return;
  }

  const goesByName = (file: FoundFile): boolean =>
    casting.kind === 'expression' || file.sheet?.alone === false;
  castByName(casting, tables().filter(goesByName));
  const rest = tables();
  const [last] = rest;
  const [role, ...others] = casting.lackingMainRoles();
  if (last && rest.length === 1 && role && others.length === 0 && (casting.guess(last) ?? role) === role) {
    casting.assume(last, role, 'the other tables hold something else');
    return;
  }
  if (rest.length === 0) return;

  if (hasControl || someChosen || rest.length === 1 || rest.some(goesByName)) askOfEach(casting, rest);
  else {
    casting.problems.push({
      rule: 'control.missing',
      message:
        `No control file says what ${listed(rest.map(({ name }) => name))} hold. ` +
        'Choose how to read them, or upload a control file (JSON or YAML) that names each table.',
      choices: choicesForAll(casting, rest),
    });
  }
  for (const file of rest) casting.asked.add(file);
  for (const each of MAIN_ROLES[casting.kind]) casting.explained.add(each);
}

/** Two tables whose names claim one role may be halves or versions, so neither is taken unasked. */
function castByName(casting: Casting, files: readonly FoundFile[]): void {
  const claims = new Map<Role, FoundFile[]>();
  for (const file of files) {
    const guess = guessRole(file, casting.kind);
    if (guess?.byName) claims.set(guess.role, [...(claims.get(guess.role) ?? []), file]);
  }
  for (const [role, [file, rival]] of claims) {
    if (file && !rival && !casting.has(role)) casting.assume(file, role, 'of its name');
  }
}

function askOfEach(casting: Casting, files: readonly FoundFile[]): void {
  for (const file of files) {
    casting.problems.push({
      rule: 'file.role-unclear',
      file: file.name,
      message: `It is not clear what this ${file.sheet ? 'sheet' : 'file'} holds. Choose how to read it, or leave it out.`,
      choices: casting.choicesOfRole(file),
    });
  }
}

/** Each choice settles as many files as it can. Those that it leaves are then asked about one by one. */
function choicesForAll(casting: Casting, files: readonly FoundFile[]): Choice[] {
  type Plan = (readonly [FoundFile, Role])[];
  const guessed: Plan = files.flatMap((file) => {
    const role = casting.guess(file);
    return role ? [[file, role] as const] : [];
  });
  const unknown = files.filter((file) => !casting.guess(file));
  const [main] = MAIN_ROLES[casting.kind];
  const lacking = casting.lackingMainRoles().find((role) => !guessed.some(([, each]) => each === role));

  const plans: Plan[] = lacking
    ? unknown.slice(0, 6).map((file) => [[file, lacking], ...guessed])
    : [guessed];
  plans.push(files.map((file) => [file, main]));
  const choices = plans
    .filter((plan) => plan.length > 0)
    .map((plan) => ({
      label: `Read ${listed(
        plan.map(([{ name }, role]) => `${name} as ${casting.words(role)}`),
        4,
      )}`,
      changes: plan.map(([{ name }, role]) => ({ file: name, role })),
    }));
  const all = [...choices, ...casting.choicesOfFile(main, files).slice(0, 6)];
  return all.filter(({ label }, at) => all.findIndex((each) => each.label === label) === at);
}
