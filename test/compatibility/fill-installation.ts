import type { Client, Greenroom, Reply, Role } from '../support/greenroom.js';
import { act, type Files, formOf, promote, settled, upload } from '../support/submissions.js';
import { type Reading, takeReading } from './readings.js';
import type { ReleaseRecord } from './release.js';
import {
  AWKWARD,
  awkwardRows,
  crossBundle,
  EXPRESSION_FILES,
  genotypeFiles,
  MESSY_FILES,
  phenotypeFiles,
  SAMPLE_FILES,
} from './release-files.js';

const TARGET = { species: 'mouse', population: 'Kept', assembly: 'Genome1' };
const POPULATION = '/species/mouse/populations/Kept';
const CHROMOSOMES = '/species/mouse/assemblies/Genome1/chromosomes';
const TIDY = 'export?format=tidy';

type People = Record<Role, Client>;

function accepted({ status, text, body }: Reply) {
  if (status >= 400) throw new Error(`The request was refused with ${status}: ${text}`);
  return body;
}

async function post(client: Client, path: string, body: object = {}) {
  return accepted(await client.post(`/api/v1${path}`, body));
}

function start({ submitter }: People, title: string, files: Files, fields = {}) {
  return upload(submitter, files, { ...TARGET, title, ...fields });
}

/** Promotes every kind of data, and gives the readings of the main database. */
async function addPromoted(people: People) {
  const { submitter, curator } = people;
  await post(curator, '/species/mouse/assemblies', { name: TARGET.assembly });
  await post(curator, CHROMOSOMES, { sizes: '1\t90000000\n2\t80000000\n' });
  const add = async (kind: string, files: Files, fields = {}) =>
    promote(submitter, curator, await start(people, `Promoted ${kind}`, files, { kind, ...fields }));
  const cross = await add('cross', await crossBundle(), { dataset: 'KeptGeno' });
  await add('genotypes', genotypeFiles('extra'), { dataset: 'Extra', confidential: 'true' });
  await add('expression', EXPRESSION_FILES, {
    platform: 'Array',
    tissue: 'Liver',
    study: 'Study',
    dataset: 'Liver1',
  });
  await add('samples', SAMPLE_FILES);
  await act(curator, await add('phenotypes', phenotypeFiles('tail')), 'retract', {
    reason: 'The ruler was wrong.',
  });
  const mapping = await post(submitter, `/submissions/${cross.id}/mappings`, { trait: 'weight' });
  const { state, error } = await submitter.waitForJob(mapping.job.id);
  if (state !== 'succeeded') throw new Error(`The mapping ${state}: ${error}`);

  const tables = ['phenotypes', 'genotypes/KeptGeno', 'genotypes/Extra', 'expression/Liver1'];
  return Promise.all([
    ...tables.map((table) => takeReading(curator, `${POPULATION}/${table}/${TIDY}`, 'tsv')),
    takeReading(curator, `${POPULATION}/attributes/export`, 'csv'),
    takeReading(curator, `${POPULATION}/samples`, 'samples'),
    takeReading(curator, `${POPULATION}/phenotypes/10001/provenance`, 'provenance'),
    takeReading(curator, CHROMOSOMES, 'chromosomes'),
    takeReading(curator, `/submissions/${cross.id}/${TIDY}&part=genotypes`, 'tsv'),
    takeReading(curator, `/submissions/${cross.id}/mappings/${mapping.id}`, 'mapping'),
    takeReading(curator, `/submissions/${cross.id}/mappings/${mapping.id}/results.assoc.txt`, 'sha256'),
  ]);
}

/** A draft with open errors, a replaced file, a fix log that ends in an undone step, and people it is shared with. */
async function addDraft(people: People) {
  const { submitter, analyst } = people;
  const { id, revision, title } = await start(people, 'A messy draft', {
    ...MESSY_FILES,
    'pheno.csv': 'id,liver\nL1,1\n',
  });
  const path = `/submissions/${id}`;
  await settled(
    submitter,
    await submitter.post(
      `/api/v1${path}/files`,
      formOf({ revision }, { 'pheno.csv': MESSY_FILES['pheno.csv']! }),
    ),
  );
  async function valuesAfter(fix: object) {
    await act(submitter, { id }, 'fixes', { fixes: [fix] });
    return takeReading(submitter, `${path}/${TIDY}`, 'tsv');
  }
  const afterUndo = await valuesAfter({ type: 'rename-sample', from: 'Stranger', to: 'Lø8' });
  await valuesAfter({ type: 'set-value', trait: 'liver', sample: 'L4', value: 0 });
  const afterRedo = await valuesAfter({ type: 'remove-suffix', suffix: 'µg' });
  await act(submitter, { id }, 'undo');

  await post(submitter, `${path}/collaborators`, { email: analyst.email });
  const working = await post(submitter, `${path}/preview-links`, { label: 'A reviewer' });
  const revoked = await post(submitter, `${path}/preview-links`);
  accepted(await submitter.delete(`/api/v1${path}/preview-links/${revoked.id}`));
  return {
    draft: { id, afterUndo, afterRedo },
    previewLinks: { working: new URL(working.url).pathname, revoked: new URL(revoked.url).pathname, title },
  };
}

async function addReviewed(people: People, promotedPhenotypes: Reading) {
  const { submitter, curator } = people;
  const submit = async (title: string, files: Files) =>
    act(submitter, await start(people, title, files), 'submit');
  await act(curator, await submit('Sent back', phenotypeFiles('heart')), 'request-changes', {
    reason: 'Say at what age.',
  });
  await act(curator, await submit('Turned down', phenotypeFiles('lung')), 'reject', {
    reason: 'These are not mice.',
  });

  const { id, revision } = await submit('Under discussion', phenotypeFiles('spleen', AWKWARD));
  const threads = `/submissions/${id}/threads`;
  const cell = { trait: 'spleen', sample: 'L5' };
  const thread = await post(curator, threads, {
    ...cell,
    revision,
    text: 'Is this in µg? 🐁',
    fixes: [{ type: 'set-value', ...cell, value: 12.5 }],
  });
  await post(submitter, `${threads}/${thread.id}/comments`, { text: 'It is.\nSee the "lab book" <p. 3>.' });
  await post(curator, `${threads}/${thread.id}/resolve`);
  accepted(await submitter.patch(`/api/v1/submissions/${id}/sharing`, { openToAnalysts: true }));
  // The retracted trait had 10003, and a number is never used again.
  const added = awkwardRows('spleen').map((row) => ({ ...row, id: 'mouse/Kept/KeptPublish/10004' }));
  return { id, revision, result: { ...promotedPhenotypes, gives: [...promotedPhenotypes.gives, ...added] } };
}

async function addUnfinished(people: People, stopWorker: () => Promise<unknown>) {
  const { submitter, curator } = people;
  const samples = AWKWARD.map((_, at) => `Late${at + 1}`);
  const late = await start(people, 'Approved at the last moment', phenotypeFiles('brain', AWKWARD, samples), {
    population: 'Late',
  });
  const { revision } = await act(submitter, late, 'submit');
  await stopWorker();
  const promoting = await post(curator, `/submissions/${late.id}/approve`, { revision, confirmNew: true });
  const staging = await post(
    submitter,
    '/submissions',
    formOf({ ...TARGET, title: 'Uploaded at the last moment' }, phenotypeFiles('kidney', AWKWARD)),
  );
  return [
    {
      of: promoting,
      becomes: 'promoted',
      path: `/species/mouse/populations/Late/phenotypes/${TIDY}`,
      gives: awkwardRows('brain', samples),
    },
    {
      of: staging,
      becomes: 'draft',
      path: `/submissions/${staging.id}/${TIDY}`,
      gives: awkwardRows('kidney'),
    },
  ].map(({ of: { id, job, state }, becomes, ...result }) => ({
    id,
    job: job.id,
    state,
    becomes,
    result: { ...result, form: 'tsv' as const },
  }));
}

async function readSubmission(curator: Client, { id, kind }: { id: number; kind: string }) {
  const path = `/submissions/${id}`;
  const files = await takeReading(curator, `${path}/files`, 'files');
  const rest = await Promise.all([
    ...files.gives.files.map((file: any) => takeReading(curator, `${path}/files/${file.id}`, 'sha256')),
    takeReading(curator, path, 'submission'),
    takeReading(curator, `${path}/issues`, 'report'),
    kind === 'samples'
      ? takeReading(curator, `${path}/export?format=csv`, 'csv')
      : takeReading(curator, `${path}/${TIDY}`, 'tsv'),
    takeReading(curator, `${path}/preview-links`, 'links'),
    ...(['history', 'threads', 'timeline', 'sharing'] as const).map((part) =>
      takeReading(curator, `${path}/${part}`, part),
    ),
  ]);
  return [files, ...rest];
}

/** Fails once the product has a state or a kind of data that the installation lacks. */
async function requireEveryStateAndKind(client: Client, submissions: any[]) {
  const { properties } = accepted(await client.get('/api/docs-json')).components.schemas.SubmissionDto;
  for (const field of ['state', 'kind']) {
    const lacking = properties[field].enum.filter(
      (value: string) => !submissions.some((each) => each[field] === value),
    );
    if (lacking.length > 0)
      throw new Error(`Add a submission whose ${field} is ${lacking.join(', ')} to fill-installation.ts.`);
  }
}

/** Uses a new installation as its people would. Its jobs must go to a worker, so that the last can be left undone. */
export async function fillInstallation(
  greenroom: Greenroom,
  stopWorker: () => Promise<unknown>,
): Promise<ReleaseRecord> {
  const people = {} as People;
  for (const role of ['admin', 'submitter', 'curator', 'analyst'] as const)
    people[role] = await greenroom.as(role);
  const readings = await addPromoted(people);
  const { draft, previewLinks } = await addDraft(people);
  const inReview = await addReviewed(people, readings[0]);
  const unfinished = await addUnfinished(people, stopWorker);

  const { submissions } = accepted(await people.submitter.get('/api/v1/submissions'));
  await requireEveryStateAndKind(people.submitter, submissions);
  for (const submission of submissions) {
    if (!submission.job) readings.push(...(await readSubmission(people.curator, submission)));
  }
  const accounts = Object.entries(people).map(([role, { id, email, password, token }]) => [
    role,
    { id, email, password, token },
  ]);
  return { people: Object.fromEntries(accounts), readings, previewLinks, draft, unfinished, inReview };
}
