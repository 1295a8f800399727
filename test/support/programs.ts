import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, expect, it } from '@jest/globals';

function isExecutable(path: string) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Debian puts servers in sbin, which is not on an ordinary user's PATH. */
export function findProgram(name: string) {
  return [...(process.env.PATH ?? '').split(delimiter), '/usr/local/sbin', '/usr/sbin']
    .filter(Boolean)
    .map((folder) => join(folder, name))
    .find(isExecutable);
}

export function requireProgram(name: string) {
  const path = findProgram(name);
  if (!path) throw new Error(`${name} is not installed, or not on PATH.`);
  return path;
}

export function skipWithNotice(name: string, reason: string, suite: () => void) {
  process.stderr.write(`Skipping "${name}": ${reason}\n`);
  describe.skip(name, suite);
}

/** A suite that needs other programs. Without them it is skipped with a notice, or fails under CI=true. */
export function describeWith(programs: readonly string[], name: string, suite: () => void) {
  const missing = programs.filter((program) => !findProgram(program));
  if (missing.length === 0) {
    describe(name, suite);
  } else if (process.env.CI === 'true') {
    it(name, () => {
      expect({ programsMissingFromCi: missing }).toEqual({ programsMissingFromCi: [] });
    });
  } else {
    skipWithNotice(name, `install ${missing.join(' and ')} to run it.`, suite);
  }
}
