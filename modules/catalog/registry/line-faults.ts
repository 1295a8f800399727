import { Refusal } from '../../refusal/index.js';
import { counted } from '../../words/index.js';

export interface LineFault {
  line: number;
  message: string;
}

const MOST_FAULTS = { told: 5, listed: 100 };

/** For pasted text: the message tells the first few faults, and `errors` lists more. */
export function refuseLines(
  reason: 'malformed' | 'conflict',
  faults: readonly LineFault[],
  advice: string,
  field: string,
): Refusal {
  const told = faults.slice(0, MOST_FAULTS.told).map(({ line, message }) => `Line ${line}: ${message}`);
  if (faults.length > told.length) told.push(`And ${counted(faults.length - told.length, 'more line')}.`);
  return new Refusal(reason, [...told, advice].join(' '), {
    field,
    errors: faults.slice(0, MOST_FAULTS.listed),
  });
}
