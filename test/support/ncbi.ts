import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';

type Asked = Record<string, string> & { utility: string };

/** PubMed ids from here up are unknown. */
export const UNKNOWN_PUBMED_ID = 900_000_000;

const article = (id: string) => `<PubmedArticle><MedlineCitation><PMID Version="1">${id}</PMID><Article>
  <Journal><JournalIssue><Volume>7</Volume><PubDate><MedlineDate>1998 Dec-1999 Jan</MedlineDate></PubDate></JournalIssue>
    <Title>Journal of Examples</Title></Journal>
  <ArticleTitle>Tails &amp; <i>ears</i> in study ${id}.</ArticleTitle>
  <Pagination><MedlinePgn>1-9</MedlinePgn></Pagination>
  <Abstract><AbstractText Label="AIM">Ca<sup>2+</sup> in &#x3b2; cells.</AbstractText><AbstractText>No more.</AbstractText></Abstract>
  <AuthorList><Author><LastName>Author</LastName><Initials>A</Initials></Author><Author><CollectiveName>Example Consortium</CollectiveName></Author></AuthorList>
  </Article><CommentsCorrectionsList><CommentsCorrections><PMID>5</PMID></CommentsCorrections></CommentsCorrectionsList></MedlineCitation></PubmedArticle>`;

const ANCESTORS = {
  'no rank': 'cellular organisms',
  superkingdom: 'Eukaryota',
  kingdom: 'Viridiplantae',
  family: 'Fabaceae',
  genus: 'Pisum',
};
const PEA = `<Taxon><TaxId>3888</TaxId><ScientificName>Pisum sativum</ScientificName><Rank>species</Rank><LineageEx>${Object.entries(
  ANCESTORS,
)
  .map(
    ([rank, name]) =>
      `<Taxon><TaxId>1</TaxId><ScientificName>${name}</ScientificName><Rank>${rank}</Rank></Taxon>`,
  )
  .join('')}</LineageEx></Taxon>`;

function answer({ utility, db, id = '', term = '' }: Asked) {
  const ids = id.split(',');
  const xml = (root: string, content: string) =>
    `<?xml version="1.0" ?>\n<!DOCTYPE ${root} PUBLIC "-//NLM//DTD//EN" "${root}.dtd">\n<${root}>${content}</${root}>`;
  switch (`${utility} ${db}`) {
    case 'efetch pubmed':
      return xml(
        'PubmedArticleSet',
        ids
          .filter((each) => Number(each) < UNKNOWN_PUBMED_ID)
          .map(article)
          .join(''),
      );
    case 'esearch taxonomy':
      return xml('eSearchResult', `<IdList>${/pisum/i.test(term) ? '<Id>3888</Id>' : ''}</IdList>`);
    case 'efetch taxonomy':
      return xml('TaxaSet', PEA);
    case 'esummary gds': {
      const known = { accession: 'GPL77', title: 'Example pea array', taxon: 'Pisum sativum' };
      const entries = ids.map((uid) => [
        uid,
        { uid, ...(uid === '100000077' ? known : { error: 'cannot get document summary' }) },
      ]);
      return JSON.stringify({ result: { uids: ids, ...Object.fromEntries(entries) } });
    }
    default:
      return xml('eFetchResult', '<ERROR>Invalid db name</ERROR>');
  }
}

/** A stand-in for E-utilities on loopback, with made-up records. Each of `mishaps` answers one request instead. */
export async function startNcbi() {
  const asked: Asked[] = [];
  const arrivals: number[] = [];
  const mishaps: ((response: ServerResponse) => unknown)[] = [];
  const server = createServer((request, response) => {
    arrivals.push(Date.now());
    void text(request).then((body) => {
      const utility = /^\/eutils\/(\w+)\.fcgi$/.exec(request.url!)?.[1] ?? '';
      const question = { ...Object.fromEntries(new URLSearchParams(body)), utility };
      asked.push(question);
      const mishap = mishaps.shift();
      if (mishap) mishap(response);
      else response.end(answer(question));
    });
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    asked,
    arrivals,
    mishaps,
    env: {
      GREENROOM_NCBI_URL: `http://127.0.0.1:${(server.address() as AddressInfo).port}/eutils/`,
      GREENROOM_NCBI_EMAIL: 'operator@example.org',
    },
    reset: () => [asked, arrivals, mishaps].forEach((list) => list.splice(0)),
    async stop() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
export type NcbiStandIn = Awaited<ReturnType<typeof startNcbi>>;
