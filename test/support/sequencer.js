import Sequencer from '@jest/test-sequencer';

const SLOWEST = /\/(faults|jobs|kinds|every-page|main-job|operations)\.spec\.ts$/;

/** On a fresh clone Jest knows no timings and goes by file size, which would leave the longest suite to run alone at the end. */
export default class SlowestFirst extends Sequencer {
  async sort(tests) {
    const sorted = await super.sort(tests);
    return sorted.toSorted((a, b) => Number(SLOWEST.test(b.path)) - Number(SLOWEST.test(a.path)));
  }
}
