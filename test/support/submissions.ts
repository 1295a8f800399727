import type { Client, Reply } from './greenroom.js';
import type { Files } from './archives.js';

export type { Files };

/** A small phenotype bundle with no errors, as loose files. */
export const CLEAN_FILES: Files = {
  'control.yaml': 'pheno: pheno.csv\nphenocovar: phenocovar.csv\n',
  'pheno.csv': 'id,weight,length\nS1,21.5,0\nS2,NA,9.25\nS3,19.125,8.5\n',
  'phenocovar.csv':
    'id,description,units\nweight,Morphology: Body weight [g],g\nlength,Morphology: Tail length [cm],cm\n',
};

export function formOf(fields: Record<string, string | number>, files: Files = {}) {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields)) form.append(name, String(value));
  for (const [name, content] of Object.entries(files)) form.append('files', new Blob([content]), name);
  return form;
}

/** The submission that a write answered with, once any job that it started has succeeded. */
export async function settled(client: Client, { status, text, body }: Reply) {
  if (status >= 400) throw new Error(`The request was refused with ${status}: ${text}`);
  if (!body.job) return body;
  const job = await client.waitForJob(body.job.id);
  if (job.state !== 'succeeded') throw new Error(`The job ${job.state}: ${job.error}`);
  return (await client.get(`/api/v1/submissions/${body.id}`)).body;
}

let populations = 0;

/** Uploads into a species and population of its own unless `fields` names them, so that tests do not meet. */
export async function upload(client: Client, files = CLEAN_FILES, fields: Record<string, string> = {}) {
  const own = {
    title: 'A made-up study',
    species: `species ${++populations}`,
    population: `Cross${populations}`,
  };
  return settled(client, await client.post('/api/v1/submissions', formOf({ ...own, ...fields }, files)));
}

/** Posts `action`, such as `fixes` or `submit`, at the current revision, and waits for its job. */
export async function act(client: Client, { id }: { id: number }, action: string, body: object = {}) {
  const { revision } = (await client.get(`/api/v1/submissions/${id}`)).body;
  return settled(client, await client.post(`/api/v1/submissions/${id}/${action}`, { revision, ...body }));
}

export async function reportOf(client: Client, { id }: { id: number }) {
  return (await client.get(`/api/v1/submissions/${id}/issues`)).body;
}

/** Takes the first suggestion of the first error until there is none, as a person in a hurry would. */
export async function takeSuggestions(client: Client, submission: { id: number }) {
  for (let actions = 0; actions < 10; actions++) {
    const error = (await reportOf(client, submission)).issues.find(
      (issue: any) => issue.severity === 'error',
    );
    if (!error) return actions;
    if (!error.suggestions[0]) throw new Error(`No suggestion for: ${error.message}`);
    await act(client, submission, 'fixes', { fixes: error.suggestions[0].fixes });
  }
  throw new Error('The suggestions do not lead to zero errors.');
}

export async function promote(submitter: Client, curator: Client, submission: { id: number }) {
  await act(submitter, submission, 'submit');
  return act(curator, submission, 'approve', { confirmNew: true });
}

/** The rows of a tidy export, each with its header's names. */
export function tidyRows(text: string) {
  const [header, ...rows] = text
    .replace(/\n$/, '')
    .split('\n')
    .map((line) => line.split('\t'));
  return rows.map((row) => Object.fromEntries(header!.map((name, at) => [name, row[at]!])));
}
