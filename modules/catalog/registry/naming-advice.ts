import { quoted } from '../../words/index.js';
import type { FieldValues } from './fields.js';

/** The width of a name in a classic GeneNetwork database. */
const CLASSIC_NAME = 30;

export function platformAdvice({ name, shortName, title }: FieldValues): string[] {
  const [called, text] = shortName ? ['short name', String(shortName)] : ['name', String(name)];
  const advice = [];
  if (!/^[A-Z][A-Za-z]{3}_./.test(text)) {
    advice.push(
      `By GeneNetwork’s convention a platform’s ${called} is four letters for the vendor, an underscore and ` +
        `the vendor’s name for the array, as in Affy_MoGene_1.0. ${quoted(text)} is not.`,
    );
  }
  if (text.length > CLASSIC_NAME)
    advice.push(`The ${called} is longer than the ${CLASSIC_NAME} characters that GeneNetwork allows.`);
  if (!title) advice.push('It has no title. If GEO lists the platform, use the title that it has there.');
  return advice;
}

export function populationAdvice({ name }: FieldValues): string[] {
  const word = /Temp|Geno|Publish/.exec(String(name))?.[0];
  return word
    ? [
        `GeneNetwork tells the type of a dataset from ${quoted(word)} in its name, so keep that out of a population’s.`,
      ]
    : [];
}
