import { SaxesParser } from 'saxes';

/** Enough of a tree for E-utilities' replies, in which titles and abstracts mix text with markup. */
export class XmlElement {
  readonly content: (XmlElement | string)[] = [];

  constructor(
    readonly name: string,
    readonly attributes: Partial<Record<string, string>> = {},
  ) {}

  /** The elements at a path of names, such as `AuthorList/Author`. */
  all(path: string): XmlElement[] {
    return path
      .split('/')
      .reduce<XmlElement[]>(
        (parents, name) =>
          parents.flatMap(({ content }) =>
            content.filter((child): child is XmlElement => typeof child !== 'string' && child.name === name),
          ),
        [this],
      );
  }

  /** As one line, without markup. */
  get text(): string {
    return this.rawText().replace(/\s+/g, ' ').trim();
  }

  /** The first text that any of the paths has. */
  textAt(...paths: string[]): string | undefined {
    return paths.flatMap((path) => this.all(path).map(({ text }) => text)).find((text) => text !== '');
  }

  private rawText(): string {
    return this.content.map((child) => (typeof child === 'string' ? child : child.rawText())).join('');
  }
}

/** Gives the document, whose one child is the root. Throws unless it is well formed. No DTD is fetched. */
export function parseXml(xml: string): XmlElement {
  const document = new XmlElement('');
  const open = [document];
  const parser = new SaxesParser();
  const addText = (text: string): void => void open.at(-1)?.content.push(text);
  parser.on('opentag', ({ name, attributes }) => {
    const element = new XmlElement(name, attributes);
    open.at(-1)?.content.push(element);
    open.push(element);
  });
  parser.on('closetag', () => void open.pop());
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.write(xml).close();
  return document;
}
