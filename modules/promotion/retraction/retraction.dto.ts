import { OptionalText, RevisionInput } from '../../submissions/index.js';

export class RetractionInput extends RevisionInput {
  @OptionalText(10_000, 'Required: the old identifiers answer with it') reason?: string;
}
