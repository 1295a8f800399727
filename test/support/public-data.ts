import { resolve } from 'node:path';
import { describe } from '@jest/globals';
import { skipWithNotice } from './programs.js';

const folder = process.env.GREENROOM_PUBLIC_DATA;

/** The path of a published data set. They are not ours to distribute, so they live outside the repository. */
export function publicData(fileName: string) {
  return resolve(folder ?? '', fileName);
}

export function describeWithPublicData(name: string, suite: () => void) {
  if (folder) describe(name, suite);
  else skipWithNotice(name, 'set GREENROOM_PUBLIC_DATA to the folder of public data sets to run it.', suite);
}
