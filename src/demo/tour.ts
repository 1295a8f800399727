import { POPULATION, QTL } from './made-up-cross.js';
import { MAPPED_TRAIT } from './made-up-files.js';
import type { DemoSubmissions } from './populate.js';

/** Who to sign in as, and where to click. */
export function tour(
  url: string,
  password: string,
  { draft, inReview, expression, promoted }: DemoSubmissions,
): string {
  const page = ({ id }: { id: number }): string => `${url}/submissions/${id}`;
  return `
The Greenroom demo is ready at ${url}
All of its data is made up. The password of every account is ${password}

submitter@example.org
  Mend a messy spreadsheet by taking the suggestions, then submit it:
    ${page(draft)}
  Press Map to find the QTL that is planted on chromosome ${QTL.chromosome} (this needs GEMMA):
    ${page(promoted)}/trait?name=${MAPPED_TRAIT}

curator@example.org
  Read the thread about a doubtful value, and decide on the submission:
    ${page(inReview)}/review

analyst@example.org
  Explore an expression set before it is promoted:
    ${page(expression)}/explore
  Browse and download the promoted cross:
    ${url}/data/mouse/${POPULATION}

admin@example.org
  Invite people and change their roles:
    ${url}/admin/users

Press Ctrl-C to stop. Everything in the demo is then deleted, your own uploads too.`;
}
