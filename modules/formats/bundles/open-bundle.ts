import { listed } from '../../words/index.js';
import { ROLES } from '../role.js';
import { type Conventions, DEFAULT_MISSING_CODES, type TableSource, tableSource } from '../table-source.js';
import { problemOf } from './archives/fault.js';
import type { Bundle, BundleRequest } from './bundle.js';
import type { Control } from './control/control-file.js';
import { DEFAULT_GENOTYPE_CODES } from './control/genotype-codes.js';
import { takeExcerpts } from './excerpt.js';
import { type FoundFile, headerWords, optionsOfFile } from './found-file.js';
import { takeInventory } from './inventory.js';
import { addRemoteFiles } from './remote-files.js';
import { castListed } from './roles/cast-listed.js';
import { castUnlisted } from './roles/cast-unlisted.js';
import { Casting } from './roles/casting.js';

/**
 * Unpacks the uploaded files and gives each table its role. Bad input becomes problems;
 * only a failure of the machine, such as a full disk, throws.
 */
export async function openBundle(request: BundleRequest): Promise<Bundle> {
  const inventory = await takeInventory(request);
  const casting = new Casting(inventory.files, request.kind, request.options);
  const { controlFile, control, settled } = await findControl(casting);

  // While the control file or a whole archive is in doubt, what seems absent or spare is only a consequence.
  if (settled && inventory.complete) {
    if (controlFile && control && control.files.length > 0) {
      await addRemoteFiles(casting, control.files, inventory.scratch, request.fetchFile);
      const listings = castListed(casting, controlFile, control.files);
      if (casting.genotypeSource) control.study.genotypeSource = casting.genotypeSource;
      const sexFile = [...listings].find(([, { key }]) => key === 'sex')?.[0];
      const [, column, more] = sexFile ? headerWords(sexFile) : [];
      if (control.study.sex && column && !more) control.study.sex.attribute = column;
      const crossFile = [...listings].find(([, { key }]) => key === 'cross_info')?.[0];
      if (control.study.crossInfo && crossFile)
        control.study.crossInfo.columns = headerWords(crossFile).slice(1);
    } else castUnlisted(casting, control !== undefined);
    reportLackingData(casting, controlFile);
    reportUnread(casting, controlFile);
  }

  const conventions = conventionsOf(control);
  const tables: TableSource[] = [];
  const problems = [...inventory.problems, ...casting.problems];
  for (const [file, role] of casting.roles) {
    if (role === 'ignore') continue;
    if (file.fault) problems.push({ ...problemOf(file.name, file.fault), role });
    else
      tables.push(tableSource(file, role, request.kind, conventions, optionsOfFile(request.options, file)));
    problems.push(...file.notes.map((note) => ({ ...note, file: file.name, role })));
  }
  // Damage to an archive is worth knowing of even where it hit a file that is not read.
  for (const file of casting.files) {
    if (file === controlFile || casting.roles.has(file)) continue;
    if (file.fault?.rule === 'archive.unreadable' || file.fault?.rule === 'limit.exceeded') {
      problems.push({ ...problemOf(file.name, file.fault), choices: [casting.choice(file, 'ignore')] });
    }
  }

  return {
    controlFile: controlFile?.name,
    entries: casting.files.map(({ name, bytes, type }) => ({ name, bytes, type })),
    excerpts: await takeExcerpts(casting, conventions),
    tables: tables.sort((a, b) => ROLES.indexOf(a.role) - ROLES.indexOf(b.role)),
    study: control?.study ?? {},
    genotypeCodes: conventions.genotypeCodes,
    problems,
  };
}

/** `settled` is false if there are several control files, or the one cannot be read. */
async function findControl(
  casting: Casting,
): Promise<{ controlFile?: FoundFile; control?: Control; settled: boolean }> {
  const candidates = casting.spare('control');
  const chosen = candidates.find(({ name }) => name === casting.options.controlFile);
  const controlFile = chosen ?? candidates[0];
  if (!controlFile) return { settled: true };
  if (!chosen && candidates.length > 1) {
    const likelihood = ({ head, loose }: FoundFile): number =>
      2 * Number(/\b(pheno|geno|covar|crosstype)"?\s*:/.test(head)) + Number(loose);
    const names = candidates.sort((a, b) => likelihood(b) - likelihood(a)).map(({ name }) => name);
    casting.problems.push({
      rule: 'control.several',
      message: `A bundle has one control file, but this has ${listed(names)}. Choose the one to follow.`,
      choices: names
        .slice(0, 12)
        .map((name) => ({ label: `Follow ${name}`, changes: [{ controlFile: name }] })),
    });
    return { settled: false };
  }
  const { readControlFile } = await import('./control/control-file.js');
  const { encoding } = optionsOfFile(casting.options, controlFile);
  const { control, problems } = await readControlFile(controlFile, casting.kind, encoding);
  casting.problems.push(...problems);
  return { controlFile, control, settled: control !== undefined };
}

function reportLackingData(casting: Casting, controlFile: FoundFile | undefined): void {
  for (const role of casting.lackingMainRoles()) {
    if (casting.explained.has(role)) continue;
    const advice = controlFile
      ? `Upload one, and name it under “${role}” in the control file.`
      : 'Upload one.';
    casting.problems.push({
      rule: 'file.data-missing',
      file: controlFile?.name,
      role,
      message: `There is no table of ${casting.words(role)}, which a submission of the kind “${casting.kind}” needs. ${advice}`,
      choices: casting.choicesOfFile(role, casting.spare()),
    });
  }
}

/** These notes offer no choices: a script that takes every first suggestion must not pull in stray files. */
function reportUnread(casting: Casting, controlFile: FoundFile | undefined): void {
  for (const file of casting.files) {
    const role = casting.roles.get(file);
    if (file === controlFile || (role ? role !== 'ignore' : casting.asked.has(file))) continue;
    const because = role
      ? 'it was left out by choice'
      : controlFile
        ? 'the control file does not name it'
        : 'it does not look like a table of data';
    const message = `This ${file.sheet ? 'sheet' : 'file'} was not read, because ${because}.`;
    casting.problems.push({ rule: 'file.ignored', file: file.name, message });
  }
}

function conventionsOf(control: Control | undefined): Conventions {
  return {
    transposed: control?.transposed ?? {},
    separator: control?.separator,
    commentChar: control?.commentChar ?? '#',
    missingCodes: control?.missingCodes ?? DEFAULT_MISSING_CODES,
    missingCalls: control?.genotypes.missing ?? [],
    genotypeCodes: control?.genotypes.codes ?? DEFAULT_GENOTYPE_CODES,
    guarded: control?.guarded,
  };
}
