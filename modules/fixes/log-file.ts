import { z } from 'zod';
import { Refusal } from '../refusal/index.js';
import type { Staging } from '../staging/index.js';
import { FixLog, type LoggedFix } from './fix-log.js';
import type { Observation } from './fix-type.js';
import { parseFix } from './parse-fix.js';
import { SETTLE_CONFLICTS } from './types/verdict.fixes.js';

const FORMAT = 'greenroom-fix-log';
const VERSION = 1;
const FIXES_PER_CHUNK = 500;

/** Lists nest no deeper than this in anything that a fix observes. */
function observationSchema(depth = 4): z.ZodType<Observation> {
  const plain = z.union([z.null(), z.string(), z.number(), z.boolean()]);
  return depth === 0 ? plain : z.union([plain, z.array(observationSchema(depth - 1))]);
}

const headSchema = z.object({ format: z.literal(FORMAT), version: z.int().positive() });
const observations = z.array(observationSchema());
const stepsSchema = z.object({
  steps: z.array(
    z.object({ fixes: z.array(z.object({ fix: z.unknown(), before: observations, after: observations })) }),
  ),
});

/** It names conflicts by their steps, which mean nothing in another log. */
function travels({ fix }: LoggedFix): boolean {
  return fix.type !== SETTLE_CONFLICTS;
}

/** The applied steps as JSON, a piece at a time and a fix to a line. Who made them is left out. */
export function* logFileText(staging: Staging): Generator<string> {
  const log = new FixLog(staging);
  yield `{"format":"${FORMAT}","version":${VERSION},"steps":[`;
  const applied = log.steps().filter(({ state }) => state === 'applied');
  for (const [index, { id, at, description, fixCount }] of applied.entries()) {
    yield `${index > 0 ? ',' : ''}\n {"at":"${at}","description":${JSON.stringify(description)},"fixes":[`;
    let written = 0;
    for (let skip = 0; skip < fixCount; skip += FIXES_PER_CHUNK) {
      yield log
        .fixes(id, { skip, limit: FIXES_PER_CHUNK })
        .filter(travels)
        .map(
          ({ fix, before, after }) =>
            `${written++ > 0 ? ',' : ''}\n  ${JSON.stringify({ fix, before, after })}`,
        )
        .join('');
    }
    yield '\n ]}';
  }
  yield '\n]}\n';
}

function unusable(fault: string): Refusal {
  return new Refusal('malformed', `${fault} Download the fix log again from its submission’s history.`);
}

function jsonOf(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch {
    throw unusable('This file is not JSON, or is cut short.');
  }
}

function refuseRule(): never {
  throw new Refusal('malformed', 'A logged fix must name its targets, and cannot use flaggedBy.');
}

/** The fixes of a downloaded log, in order, ready for an `import` edit. */
export function readLogFile(text: string): LoggedFix[] {
  const json = jsonOf(text);
  const version = headSchema.safeParse(json).data?.version;
  if (version === undefined) throw unusable('This file is not a Greenroom fix log.');
  if (version > VERSION) {
    throw new Refusal(
      'malformed',
      `This fix log is of version ${version}, and this Greenroom reads version ${VERSION}. Ask an admin to upgrade it.`,
    );
  }
  const { data, error } = stepsSchema.safeParse(json);
  if (!data) throw unusable(`This fix log is damaged at ${error.issues[0]?.path.join('.')}.`);
  const fixes = data.steps
    .flatMap((step, stepAt) =>
      step.fixes.map(({ fix, before, after }, fixAt) => {
        try {
          return { fix: parseFix(fix, refuseRule).fix, before, after };
        } catch (fault) {
          if (!(fault instanceof Refusal)) throw fault;
          throw new Refusal(
            'malformed',
            `Step ${stepAt + 1}, fix ${fixAt + 1} of the fix log: ${fault.message}`,
          );
        }
      }),
    )
    .filter(travels);
  if (fixes.length === 0)
    throw new Refusal('malformed', 'This fix log has no fixes in it, so there is nothing to apply.');
  return fixes;
}
