import { describe, expect, it } from '@jest/globals';
import { CellTracer } from '../../modules/promotion/provenance/cell-tracer.js';
import { describeLocation, type Layer } from '../../modules/staging/index.js';
import { bundleOf, stage, type Staged } from '../support/staged.js';

function trace({ staging }: Staged, trait: string, sample: string, layer: Layer = 'value') {
  const sampleId = staging.samples.all().find(({ name }) => name === sample)!.id;
  const found = new CellTracer(staging).trace(staging.features.named('trait', trait)[0]!.id, sampleId, layer);
  return {
    status: found.status,
    origins: found.origins.map(({ places, read }) => [...places.map(describeLocation), read]),
    touches: found.touches.map(({ step, before, after }) => [step.id, before, after]),
  };
}

const staged = (pheno: string) => stage(bundleOf({ pheno }));

describe('tracing a cell', () => {
  it('gives its place, its original text and only the fixes that touched it', async () => {
    const data = await staged('# A comment\nid,a,b\nS01,n.d.,0\nS2,3,4\n');
    await data.fix({ type: 'set-value', trait: 'a', sample: 'S01', value: 1.5 });
    await data.fix({ type: 'rename-sample', from: 'S01', to: 'S1' });
    await data.fix({ type: 'set-value', trait: 'a', sample: 'S2', value: 9 });
    await data.undo();
    expect(trace(data, 'a', 'S1')).toEqual({
      status: 'changed',
      origins: [['pheno.csv, line 3, column 2', 'n.d.']],
      touches: [
        [1, 'n.d.', 1.5],
        [2, 'S01', 'S1'],
      ],
    });
    expect(trace(data, 'a', 'S2')).toEqual({
      status: 'as-uploaded',
      origins: [['pheno.csv, line 4, column 2', 3]],
      touches: [],
    });
  });

  it('names every replicate of an average, and no place for its standard error', async () => {
    const data = await staged('id,a\nS1,1\nS2,7\nS1,3\nS2,9\n');
    await data.fix({ type: 'average-replicates' });
    expect(trace(data, 'a', 'S1')).toEqual({
      status: 'combined',
      origins: [
        ['pheno.csv, line 2, column 2', 1],
        ['pheno.csv, line 4, column 2', 3],
      ],
      touches: [[1, 1, 2]],
    });
    expect(trace(data, 'a', 'S1', 'se')).toMatchObject({ status: 'entered', origins: [] });
  });

  it('follows a value through merges of samples and of traits', async () => {
    const data = await staged('id,a,b\nS1,NA,NA\nOld,NA,5\n');
    await data.fix({ type: 'merge-samples', from: 'Old', into: 'S1' });
    await data.fix({ type: 'merge-traits', from: 'b', into: 'a' });
    expect(trace(data, 'a', 'S1')).toMatchObject({
      status: 'combined',
      origins: [
        ['pheno.csv, line 2, column 2', null],
        ['pheno.csv, line 2, column 3', null],
        ['pheno.csv, line 3, column 3', 5],
      ],
    });
  });

  it('says that a value was merged when it came from a file that lacks its sample', async () => {
    const data = await stage({
      'control.yaml': 'pheno: [one.csv, two.csv]\n',
      'one.csv': 'id,a\nS1,1\n',
      'two.csv': 'id,b\nOld,5\n',
    });
    await data.fix({ type: 'merge-samples', from: 'Old', into: 'S1' });
    expect(trace(data, 'b', 'S1')).toMatchObject({
      status: 'combined',
      origins: [['two.csv, line 2, column 2', 5]],
    });
  });

  it('gives every file that has the cell', async () => {
    const data = await stage({
      'control.yaml': 'pheno: [one.csv, two.csv]\n',
      'one.csv': 'id,a\nS1,NA\nS2,1\n',
      'two.csv': 'id,a\nS1,5\n',
    });
    expect(trace(data, 'a', 'S1').origins).toEqual([
      ['one.csv, line 2, column 2', 'two.csv, line 2, column 2', 5],
    ]);
  });
});
