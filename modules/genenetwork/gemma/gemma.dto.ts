import { type MappingDto, MappingInput } from '../../mapping/index.js';
import { OptionalFlag } from '../../submissions/index.js';

export class GemmaQuery extends MappingInput {
  @OptionalFlag('Start again if the last run failed') retry?: boolean;
}

export class GemmaFileQuery extends MappingInput {
  @OptionalFlag('Take the file even if the data has changed since') stale?: boolean;
}

/** What the mapping found is there once it has succeeded. */
export interface GemmaReply extends Partial<
  Pick<NonNullable<MappingDto['result']>, 'samples' | 'markers' | 'leftOut' | 'notes'>
> {
  status: 0;
  /** A run that failed or was cancelled is a refusal. */
  state: MappingDto['state'];
  /** The revision that is mapped. */
  revision?: number;
  job?: { id: number };
}
