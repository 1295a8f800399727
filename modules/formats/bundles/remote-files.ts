import { quoted } from '../../words/index.js';
import type { Scratch } from './archives/scratch.js';
import type { FetchFile } from './bundle.js';
import type { ListedFile } from './control/control-file.js';
import { baseKey, optionsFor } from './found-file.js';
import { identifyFile } from './identify-file.js';
import type { Casting } from './roles/casting.js';
import { splitSheet } from './roles/file-finder.js';
import { fileNameOfUrl, isUrl } from './url.js';

/** Gives the casting a file for each URL that can be had, with the URL as its location. */
export async function addRemoteFiles(
  casting: Casting,
  listings: readonly ListedFile[],
  scratch: Scratch,
  fetchFile: FetchFile | undefined,
): Promise<void> {
  const wanted = listings.filter(({ name }) => optionsFor(casting.options, name).role !== 'ignore');
  const names = [...new Set(wanted.map(({ name }) => splitSheet(name).fileName))];
  const keys = names.map((name) => baseKey(isUrl(name) ? fileNameOfUrl(name) : name));
  for (const url of names.filter(isUrl)) {
    const key = baseKey(fileNameOfUrl(url));
    const uploaded = casting.files.filter(({ loose, location }) => loose && baseKey(location) === key);
    if (uploaded[0] && keys.indexOf(key) === keys.lastIndexOf(key)) {
      for (const file of uploaded) file.location = url;
      const message = `This file was uploaded by itself, and takes the place of ${quoted(url, 120)}.`;
      casting.problems.push({ rule: 'file.assumed', file: uploaded[0].name, message });
      continue;
    }
    const fetched = (await fetchFile?.(url)) ?? { refusal: 'only a server fetches files' };
    if ('refusal' in fetched) {
      casting.unfetched.set(url, fetched.refusal);
      continue;
    }
    scratch.countUpload(fetched.bytes);
    casting.add(await identifyFile({ ...fetched, name: url, location: url, loose: false }, scratch));
  }
}
