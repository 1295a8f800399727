import { parsePubMedId } from '../../checks/index.js';
import type { XmlElement } from '../xml-element.js';
import type { Source } from './source.js';

export interface Article {
  title?: string;
  authors?: string;
  journal?: string;
  volume?: string;
  pages?: string;
  year?: number;
  abstract?: string;
}

function authorName(author: XmlElement): string {
  return (
    author.textAt('CollectiveName') ?? [author.textAt('LastName'), author.textAt('Initials')].join(' ').trim()
  );
}

function paragraph({ attributes: { Label: label }, text }: XmlElement): string {
  return label ? `${label}: ${text}` : text;
}

/** A journal's `Article` and a `BookDocument` differ only in where they say what published them. */
function readArticle(article: XmlElement): Article {
  const issue = 'Journal/JournalIssue';
  // A date that is a range, such as “1998 Dec-1999 Jan”, comes as free text.
  const date = article.textAt(`${issue}/PubDate/Year`, `${issue}/PubDate/MedlineDate`, 'Book/PubDate/Year');
  const authors = article.all('AuthorList/Author').filter(({ attributes }) => attributes.ValidYN !== 'N');
  return {
    title: article.textAt('ArticleTitle', 'VernacularTitle', 'Book/BookTitle'),
    authors: authors.map(authorName).join(', ') || undefined,
    journal: article.textAt('Journal/Title', 'Book/BookTitle'),
    volume: article.textAt(`${issue}/Volume`),
    pages: article.textAt('Pagination/MedlinePgn'),
    year: Number(/\d{4}/.exec(date ?? '')?.[0]) || undefined,
    abstract: article.all('Abstract/AbstractText').map(paragraph).join('\n\n') || undefined,
  };
}

export const pubmed: Source<Article> = {
  takes: 'a PubMed id, such as 12345678',
  termOf: (text) => parsePubMedId(text)?.toString(),
  batch: 100,
  async fetch(ncbi, terms) {
    const set = await ncbi.xml('efetch', { db: 'pubmed', id: terms.join(',') }, 'PubmedArticleSet');
    const entries = [
      ...set.all('PubmedArticle/MedlineCitation'),
      ...set.all('PubmedBookArticle/BookDocument'),
    ];
    return new Map(
      entries.map((entry) => [entry.textAt('PMID') ?? '', readArticle(entry.all('Article')[0] ?? entry)]),
    );
  },
};
