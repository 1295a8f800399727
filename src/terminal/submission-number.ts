import { InvalidArgumentError } from 'commander';

export function submissionNumber(text: string): number {
  if (/^[1-9]\d{0,8}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give the submission’s number, which “greenroom status” lists.');
}
