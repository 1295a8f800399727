import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { checkAll } from '../../modules/checks/index.js';
import { FIX_TYPES, type FixPreview, previewFixes } from '../../modules/fixes/index.js';
import { parseFixes } from '../../modules/fixes/parse-fix.js';
import { Refusal } from '../../modules/refusal/index.js';
import { Editor } from '../../modules/staging/index.js';
import { type Files, stage, type Staged } from '../support/staged.js';
import { loadGenerators, namesIn } from './generator.js';
import { CATALOG, madeUpFiles } from './made-up-files.js';

const generators = await loadGenerators();
const TYPES = FIX_TYPES.map(({ type }) => type);
const SEED = Number(process.env.PROPERTY_SEED ?? 1);
/** For each type; every other one has a catalog. */
const RUNS = Number(process.env.PROPERTY_RUNS ?? 2);
const MOST_RUNS_FOR_A_CHANGE = 12;

/** Everything that the checks keep, in an order that does not depend on how it came to be. */
function findingsOf(staged: Staged) {
  const { connection } = staged.staging;
  const rows = (table: string) => connection.sql(`SELECT * FROM ${table} ORDER BY 1, 2`).all();
  const meta = (rows('meta') as { key: string; value: string }[]).map(({ key, value }) => [
    key,
    JSON.parse(value),
  ]);
  return JSON.parse(JSON.stringify({ tables: ['summary', 'flagged', 'finding', 'tally'].map(rows), meta }));
}

function rolledBack<Result>({ staging }: Staged, work: () => Result) {
  staging.connection.db.exec('SAVEPOINT trial');
  try {
    return work();
  } finally {
    staging.connection.db.exec('ROLLBACK TO trial; RELEASE trial');
  }
}

/** Jest's own comparison is slow, so it is asked only to explain a difference. */
function expectSame(actual: unknown, expected: unknown) {
  if (JSON.stringify(actual) !== JSON.stringify(expected)) expect(actual).toEqual(expected);
}

/** The full check is taken back, so that a drift would go on growing. */
function expectFullCheckAgrees(staged: Staged) {
  const full = rolledBack(staged, () => (checkAll(staged.staging), findingsOf(staged)));
  expectSame(findingsOf(staged), full);
}

/** A replay goes on after a refusal, with no rollback to hide a half-made change. */
function expectRefusedUntouched(staged: Staged, fix: object) {
  const editor = new Editor(staged.staging, 0);
  const apply = () =>
    parseFixes(staged.staging, [fix]).map((parsed) => parsed.type.apply(parsed.fix, editor));
  expect(() => rolledBack(staged, apply)).toThrow(Refusal);
  expect(editor.changes.count).toBe(0);
}

/** Applies a fix, holding it to its preview. Gives nothing if it is refused. */
async function attempt(staged: Staged, fix: object) {
  let preview: FixPreview;
  try {
    preview = previewFixes(staged.staging, [fix]);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    expectRefusedUntouched(staged, fix);
    return undefined;
  }
  const step = await staged.fix(fix);
  if (!step.rereads)
    expectSame({ description: step.description, changes: step.changes, notes: step.notes }, preview);
  return step;
}

/** A first step that the next upload contradicts, so that there is a conflict to settle. */
async function stageWithConflict(files: Files, options: Parameters<typeof stage>[1]) {
  const staged = await stage({ ...files, 'gmap.csv': 'marker,chr,pos\nrs1,9,2.5\n' }, options);
  await staged.fix({ type: 'set-marker-field', marker: 'rs1', field: 'chr', value: '2' });
  await staged.upload(files);
  return staged;
}

describe('the generators of fixes', () => {
  it('cover every type', () => {
    expect(Object.keys(generators).sort()).toEqual(TYPES.toSorted());
  });
});

describe('any sequence of fixes', () => {
  it.each(TYPES)(
    'with %s in it is undone exactly, redone and replayed alike, and re-checked as a full check would',
    async (type) => {
      let effective = 0;
      const kind = type === 'annotation-not-known' ? ('expression' as const) : ('cross' as const);
      const others = fc.array(fc.constantFrom(...TYPES), { minLength: 2, maxLength: 3 });
      const sequences = fc
        .tuple(others, others)
        .map(([some, more]) => [type, type, ...some, type, ...more, type]);

      for (let run = 0; run < RUNS || (effective === 0 && run < MOST_RUNS_FOR_A_CHANGE); run++) {
        const catalog = run % 2 === 0 ? CATALOG : undefined;
        const property = fc.asyncProperty(
          fc.noBias(madeUpFiles),
          fc.noBias(sequences),
          fc.gen(),
          fc.context(),
          async (files, types, draw, context) => {
            const options = { catalog, target: { kind } };
            const staged = await (types.includes('settle-conflicts') ? stageWithConflict : stage)(
              files,
              options,
            );
            const states = [staged.snapshot()];
            for (const next of types) {
              const fix = {
                type: next,
                ...draw(() => fc.noBias(generators[next]!(namesIn(staged.staging)))),
              };
              context.log(JSON.stringify(fix));
              const step = await attempt(staged, fix);
              if (step) states.push(staged.snapshot());
              else expectSame(staged.snapshot(), states.at(-1));
              if (next === type && step && (step.rereads || step.changes.count > 0)) effective++;
              if (step) expectFullCheckAgrees(staged);
            }

            const walk = async (action: 'undo' | 'redo', through: typeof states) => {
              for (const state of through) {
                context.log(action);
                await staged.edit({ action });
                expectSame(staged.snapshot(), state);
                expectFullCheckAgrees(staged);
              }
            };
            const backwards = states.slice(0, -1).reverse();
            await walk('undo', backwards);
            await walk('redo', states.slice(1));
            context.log('replay');
            await staged.upload({});
            expectSame(staged.snapshot(), states.at(-1));
            await walk('undo', backwards);
            staged.staging.close();
          },
        );
        await fc.assert(property, {
          seed: (SEED * 100 + TYPES.indexOf(type)) * 1000 + run,
          numRuns: 1,
          endOnFailure: true,
        });
      }
      // A generator whose fixes are all refused would prove nothing.
      expect(effective).toBeGreaterThan(0);
    },
  );
});
