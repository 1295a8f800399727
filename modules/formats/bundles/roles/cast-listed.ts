import { posix } from 'node:path';
import { nameKey, quoted } from '../../../words/index.js';
import type { ReadProblem } from '../../problem.js';
import { leavesItsFolder, tidyPath } from '../archives/archive-entry.js';
import type { ListedFile } from '../control/control-file.js';
import { baseKey, optionsFor, type FoundFile } from '../found-file.js';
import { isUrl } from '../url.js';
import { MAIN_ROLES, type Casting } from './casting.js';
import { FileFinder, splitSheet } from './file-finder.js';
import { guessRole } from './guess-role.js';

/** Gives the roles that the control file lists, and returns the file that each listing turned out to be. */
export function castListed(
  casting: Casting,
  control: FoundFile,
  listings: readonly ListedFile[],
): Map<FoundFile, ListedFile> {
  const pathOf = ({ name }: ListedFile): string => {
    if (isUrl(name)) return splitSheet(name).fileName;
    const path = tidyPath(splitSheet(name).fileName);
    return leavesItsFolder(path) && !path.startsWith('..')
      ? path
      : posix.join(posix.dirname(control.location), path);
  };
  const finder = new FileFinder(casting.files, control, listings.map(pathOf));
  const report = (listing: ListedFile, problem: Pick<ReadProblem, 'rule' | 'message' | 'choices'>): void => {
    casting.problems.push({
      ...problem,
      file: control.name,
      ...listing.place,
      role: listing.role,
      value: listing.name,
    });
  };

  const found = new Map<FoundFile, ListedFile>();
  const unfound: ListedFile[] = [];
  for (const listing of listings) {
    const path = pathOf(listing);
    const match = leavesItsFolder(path) ? undefined : finder.find(path);
    const { sheetKey } = splitSheet(listing.name);
    const files = (match?.files ?? []).filter(
      ({ sheet }) => !sheetKey || !sheet || nameKey(sheet.title) === sheetKey,
    );
    if (files.length === 0) unfound.push(listing);

    for (const file of files.length > 1 ? pickSheets(casting, files, listing, listings) : files) {
      const earlier = found.get(file);
      if (earlier) {
        // `sex` and `cross_info` may well be columns of a table that is read anyway.
        if (earlier.role === 'covar' && listing.role === 'covar' && earlier.key !== listing.key) continue;
        const message = `${quoted(listing.name)} is listed twice. It was read once, as ${casting.words(earlier.role)}.`;
        report(listing, { rule: 'file.listed-twice', message });
        continue;
      }
      found.set(file, listing);
      // Set anew, so that files are read in the order of their listing.
      casting.roles.delete(file);
      casting.roles.set(file, casting.chosenRole(file) ?? listing.role);
      if (!match?.exact) {
        const message = `No file is named exactly ${quoted(listing.name)}, so ${quoted(file.name)} was read.`;
        report(listing, { rule: 'file.assumed', message });
      }
    }
  }

  const standIns = [...casting.roles].filter(([file]) => !found.has(file)).map(([, role]) => role);
  const spare = casting.spare();
  for (const listing of unfound) {
    const { name, role } = listing;
    if (optionsFor(casting.options, name).role === 'ignore') continue;
    if (standIns.includes(role)) {
      standIns.splice(standIns.indexOf(role), 1);
      continue;
    }
    if (role === 'geno' && !casting.has(role) && !MAIN_ROLES[casting.kind].includes(role)) {
      // Even a name that cannot be used is passed on, so that mapping never takes other genotypes in its place.
      casting.genotypeSource ??= name;
      const alone = listings.filter((each) => each.role === role).length === 1;
      if (alone && !isUrl(name) && !leavesItsFolder(pathOf(listing))) {
        const message = `${quoted(name, 120)} is not in the upload, so mapping will look for it among the server’s genotypes.`;
        report(listing, { rule: 'file.assumed', message });
        continue;
      }
    }
    const choices = casting.choicesOfFile(role, spare.slice(0, 24));
    if (!MAIN_ROLES[casting.kind].includes(role)) choices.push(casting.choice(listing, 'ignore'));
    report(listing, { ...whyUnfound(casting, listing, pathOf(listing)), choices });
    casting.explained.add(role);
  }

  askAboutCorrections(casting, found);
  castOnlyTable(casting, listings);
  return found;
}

function whyUnfound(
  casting: Casting,
  { name, key }: ListedFile,
  path: string,
): Pick<ReadProblem, 'rule' | 'message'> {
  const subject = `${quoted(key)} names ${quoted(name, 120)}`;
  const refusal = casting.unfetched.get(path);
  if (refusal) {
    return {
      rule: 'file.absent',
      message: `${subject}, a URL, which was not fetched, because ${refusal}. Add the file itself to the upload.`,
    };
  }
  if (leavesItsFolder(path)) {
    return {
      rule: 'control.invalid',
      message: `${subject}, which is outside the bundle. Give its path from the control file’s folder.`,
    };
  }
  return {
    rule: 'file.absent',
    message: `${subject}, which is not in the upload. Add the file, or correct the name.`,
  };
}

/** The control file names a workbook of several sheets, but no sheet. */
function pickSheets(
  casting: Casting,
  sheets: readonly FoundFile[],
  { name, role }: ListedFile,
  listings: readonly ListedFile[],
): FoundFile[] {
  const chosen = sheets.filter((sheet) => casting.chosenRole(sheet) === role);
  if (chosen.length > 0) return chosen;
  const free = sheets.filter((sheet) => sheet.type === 'table' && !casting.roles.has(sheet));
  const named = free.filter((sheet) => {
    const guess = guessRole(sheet, casting.kind);
    return guess?.role === role && guess.byName;
  });
  const alone = free.filter(
    ({ sheet }) => sheet?.alone && listings.filter((each) => each.name === name).length === 1,
  );
  const picked = [named, alone].find((each) => each.length === 1);
  if (picked) return picked;

  casting.problems.push({
    rule: 'file.role-unclear',
    file: sheets[0]?.sheet?.workbook,
    role,
    message:
      `It is not clear which sheet holds ${casting.words(role)}. ` +
      `Choose one, or name it in the control file as ${quoted(`${name}#Sheet name`)}.`,
    choices: casting.choicesOfFile(role, free),
  });
  casting.explained.add(role);
  for (const sheet of free) casting.asked.add(sheet);
  return [];
}

/** A loose file with several namesakes in the archive is a correction, and must not be passed over. */
function askAboutCorrections(casting: Casting, found: ReadonlyMap<FoundFile, ListedFile>): void {
  for (const file of casting.spare().filter(({ loose }) => loose)) {
    const namesakes = [...found].filter(
      ([each]) => !each.loose && baseKey(each.location) === baseKey(file.location),
    );
    if (namesakes.length === 0) continue;
    casting.asked.add(file);
    const replacements = namesakes.map(([{ name }, { role }]) => ({
      label: `Read it in place of ${name}`,
      changes: [
        { file: file.name, role },
        { file: name, role: 'ignore' as const },
      ],
    }));
    casting.problems.push({
      rule: 'file.role-unclear',
      file: file.name,
      message: 'The archive has several files of this name. Choose the one that this replaces.',
      choices: [...replacements, casting.choice(file, 'ignore')],
    });
  }
}

/** GeneNetwork's metadata.json may name the genotypes and leave the phenotype file unsaid. */
function castOnlyTable(casting: Casting, listings: readonly ListedFile[]): void {
  if (!casting.lackingMainRoles().includes('pheno') || listings.some(({ role }) => role === 'pheno')) return;
  const [only, second] = casting.spare().filter(({ format }) => format !== 'geno');
  if (only && !second && (casting.guess(only) ?? 'pheno') === 'pheno') {
    casting.assume(only, 'pheno', 'the control file has no “pheno” and this is the only other table');
  }
}
