import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { Actor } from '../../accounts/index.js';
import { type PopulationAddress, RecordService } from '../../catalog/index.js';
import { isPlaced } from '../../checks/index.js';
import { isDuplicateKey } from '../../database/index.js';
import { readStudyFacts } from '../../formats/index.js';
import { Refusal } from '../../refusal/index.js';
import { Settings } from '../../settings/index.js';
import { IntakeService, type Submission } from '../../submissions/index.js';
import { type ReceivedFile, Scratch } from '../../uploads/index.js';
import { nameKey, quoted } from '../../words/index.js';
import { type ContentDigest, digestContent } from './content-digest.js';
import { describeStudy, placeStudy } from './tarball-details.js';
import { keepFolder, type TarballFolder, unpackTarball } from './tarball-folder.js';
import type { TarballInput } from './tarball.dto.js';
import { UploadToken } from './upload-token.entity.js';
import { UploadTokens } from './upload-tokens.service.js';

interface Arrival {
  actor: Actor;
  input: TarballInput;
  tarball: ReceivedFile;
  folder: TarballFolder;
  digest: ContentDigest;
}

function withoutBlanks({ species, population }: Partial<PopulationAddress>): Partial<PopulationAddress> {
  return { ...(species && { species }), ...(population && { population }) };
}

/** Makes a tarball an ordinary submission, once for each person and content. */
@Injectable()
export class TarballService {
  constructor(
    private readonly settings: Settings,
    private readonly scratch: Scratch,
    private readonly tokens: UploadTokens,
    private readonly intake: IntakeService,
    private readonly records: RecordService,
  ) {}

  async receive(
    actor: Actor,
    input: TarballInput,
    [tarball, another]: readonly ReceivedFile[],
  ): Promise<{ token: string; submission: number }> {
    if (!tarball || another) {
      throw new Refusal(
        'malformed',
        'Send one .tar.gz in the field “file”, as curl -F file=@upload.tar.gz does.',
      );
    }
    return this.scratch.withFolder(`tarball-${randomUUID()}`, async (scratchDir) => {
      const folder = await unpackTarball(tarball, this.settings.readingLimits, scratchDir);
      const digest = await digestContent(folder.files);
      const arrival = { actor, input, tarball, folder, digest };
      const { id } = (await this.earlier(arrival)) ?? (await this.create(arrival));
      await keepFolder(folder, this.settings.dataPath('tarballs', String(actor.id), digest.token));
      return { token: digest.token, submission: id };
    });
  }

  private async earlier({ actor, input, digest }: Arrival): Promise<Submission | undefined> {
    const known = await this.tokens.find(actor, digest.token);
    if (!known) return undefined;
    if (known.sha256 !== digest.sha256) {
      throw new Refusal(
        'conflict',
        'These files have the token of an earlier upload of yours, but not its content: their MD5 sums collide. Change or rename one of them, and upload again.',
      );
    }
    const submission = await this.tokens.submissionOf(actor, digest.token);
    const { id, revision, target } = submission;
    if (!isPlaced(target) && (input.species || input.population)) {
      // The submission asked, and this is the answer.
      const answer = placeStudy(
        { cross: target.population },
        { species: target.species, ...withoutBlanks(input) },
        await this.records.choices(),
      );
      return this.intake.changeDetails(actor, id, revision, withoutBlanks(answer));
    }
    for (const field of ['species', 'population'] as const) {
      const [given, has] = [input[field], target[field]];
      if (!given || nameKey(given) === nameKey(has)) continue;
      throw new Refusal(
        'conflict',
        `These files are already submission ${id}, whose ${field} is not ${quoted(given)}. Change that on its page, or with PATCH /api/v1/submissions/${id}.`,
      );
    }
    return submission;
  }

  private async create(arrival: Arrival): Promise<Submission> {
    const { actor, input, tarball, folder, digest } = arrival;
    const study = await readStudyFacts(folder.files);
    const details = {
      ...describeStudy(study, tarball.name),
      ...placeStudy(study, input, await this.records.choices()),
    };
    try {
      return await this.intake.create(actor, details, [tarball], {
        mayLackPopulation: true,
        alongside: (transaction, { id }) =>
          transaction.insert(UploadToken, { ...digest, userId: actor.id, submissionId: id }),
      });
    } catch (error) {
      // Of two requests at once, the later is rolled back whole by the token's key.
      const winner = isDuplicateKey(error) ? await this.earlier(arrival) : undefined;
      if (!winner) throw error;
      return winner;
    }
  }
}
