import { Refusal } from '../../modules/refusal/index.js';
import type { SubmissionDto } from '../../modules/submissions/index.js';
import type { DemoUser } from './demo-user.js';
import { CHROMOSOME_MB, LINES, POPULATION } from './made-up-cross.js';
import { bloodFiles, crossFiles, DOUBTED_CELL, expressionFiles, messyFiles } from './made-up-files.js';

export interface Cast {
  submitter: DemoUser;
  curator: DemoUser;
}

export type DemoSubmissions = Record<'promoted' | 'inReview' | 'expression' | 'draft', SubmissionDto>;

const TARGET = { species: 'mouse', population: POPULATION };
const ASSEMBLY = 'DemoGenome1';
const MADE_UP = 'Made up for the demo: no mouse was measured.';

async function addCatalogRecords({ api }: DemoUser): Promise<void> {
  await api.send('POST', '/species/mouse/populations', {
    name: POPULATION,
    fullName: 'Made-up recombinant inbred panel',
    geneticType: 'riset',
    mappingMethod: 'GEMMA',
    description: `${LINES.length} lines from a cross of a lean and a heavy strain. ${MADE_UP}`,
  });
  await api.send('POST', '/species/mouse/assemblies', { name: ASSEMBLY, description: 'A made-up genome.' });
  await api.send('POST', `/species/mouse/assemblies/${ASSEMBLY}/chromosomes`, {
    sizes: CHROMOSOME_MB.map((mb, at) => `${at + 1}\t${mb * 1e6}\n`).join(''),
  });
}

async function promoteCross({ submitter, curator }: Cast): Promise<SubmissionDto> {
  const details = {
    ...TARGET,
    kind: 'cross',
    title: 'Genotypes and body size (made up)',
    description: `Line means of four to eight males, fed standard chow and measured at 12 weeks. ${MADE_UP}`,
    assembly: ASSEMBLY,
    dataset: `${POPULATION}Geno`,
  };
  const submitted = await submitter.act(await submitter.upload(details, crossFiles()), 'submit');
  const approved = await curator.act(submitted, 'approve', { confirmNew: true });
  if (approved.state === 'promoted') return approved;
  throw new Refusal('unavailable', `The demo’s cross was not promoted. ${approved.reason ?? ''}`);
}

async function discussInReview({ submitter, curator }: Cast): Promise<SubmissionDto> {
  const details = {
    ...TARGET,
    title: 'Fasting blood chemistry (made up)',
    description: `Plasma from the tail vein of males at 14 weeks, after a morning fast of 6 hours. ${MADE_UP}`,
  };
  const submission = await submitter.act(await submitter.upload(details, bloodFiles()), 'submit');
  const { trait, sample, value, meant } = DOUBTED_CELL;
  const threads = `/submissions/${submission.id}/threads`;
  const { id } = await curator.api.send<{ id: number }>('POST', threads, {
    trait,
    sample,
    text: `${value} mmol/L is far above every other line. Was ${sample} fasted like the rest?`,
  });
  await submitter.api.send('POST', `${threads}/${id}/comments`, {
    text: `It was. The lab book says ${meant}, so this is a slip in typing it up.`,
  });
  await curator.api.send('POST', `${threads}/${id}/comments`, {
    text: 'Thank you. Accept this fix and submit again, and I will approve it.',
    revision: submission.revision,
    fixes: [{ type: 'set-value', trait, sample, value: meant }],
  });
  return submission;
}

async function openExpressionToAnalysts({ submitter }: Cast): Promise<SubmissionDto> {
  const details = {
    ...TARGET,
    kind: 'expression',
    title: 'Liver gene expression (made up)',
    description: `RNA from the left lobe of three males of each line, at 16 weeks. ${MADE_UP}`,
    assembly: ASSEMBLY,
    platform: 'Demo Mouse Array',
    tissue: 'Liver',
    study: 'DEMO liver study',
    dataset: 'DEMO_Liver_RMA',
    normalisation: 'RMA',
    scale: 'log2',
  };
  const submission = await submitter.upload(details, expressionFiles());
  await submitter.api.send('PATCH', `/submissions/${submission.id}/sharing`, { openToAnalysts: true });
  return submission;
}

function uploadMessyDraft({ submitter }: Cast): Promise<SubmissionDto> {
  const details = {
    ...TARGET,
    title: 'Organ weights, straight from the bench (made up)',
    description: `Wet weights from males at 16 weeks, as they were typed during dissection. ${MADE_UP}`,
  };
  return submitter.upload(details, messyFiles());
}

/** The cross comes first, since the others are checked against its samples. One at a time keeps the ids fixed. */
export async function populate(cast: Cast): Promise<DemoSubmissions> {
  await addCatalogRecords(cast.curator);
  return {
    promoted: await promoteCross(cast),
    inReview: await discussInReview(cast),
    expression: await openExpressionToAnalysts(cast),
    draft: await uploadMessyDraft(cast),
  };
}
