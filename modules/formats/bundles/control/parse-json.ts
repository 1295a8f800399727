import { parseTree, printParseErrorCode, visit, type Node, type ParseError } from 'jsonc-parser';
import type { ReadProblem } from '../../problem.js';
import { Fault } from '../archives/fault.js';
import { placeFinder, type ParsedControl, type Setting } from './setting.js';

const EXPLANATIONS: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  CommaExpected: 'a comma is missing before this',
  ColonExpected: 'a colon is missing before this',
  ValueExpected: 'a value is missing here',
  PropertyNameExpected: 'a name in double quotation marks is missing here',
  CloseBraceExpected: 'a closing } is missing',
  CloseBracketExpected: 'a closing ] is missing',
  EndOfFileExpected: 'there is more text after the closing }',
  UnexpectedEndOfString: 'a quotation mark is never closed',
  InvalidSymbol: 'text must be in straight double quotation marks',
  InvalidEscapeCharacter: 'a backslash must be doubled, or be a forward slash',
  InvalidCharacter: 'a tab inside quotation marks must be written as \\t',
};

/** Throws a Fault. */
export function parseJson(text: string): ParsedControl {
  const placeOf = placeFinder(text);
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true });
  const [error] = errors;
  if (error || !tree) {
    const why = (error && EXPLANATIONS[printParseErrorCode(error.error)]) ?? 'this cannot be understood';
    throw new Fault(
      'control.unreadable',
      `The control file is not valid JSON: ${why}. Correct it and upload it again.`,
      placeOf(error?.offset ?? 0),
    );
  }

  const convert = ({ type, offset, length, children = [], value }: Node): Setting => {
    const place = placeOf(offset);
    if (type === 'array') return { type: 'list', place, items: children.map(convert) };
    if (type === 'object') {
      const pairs = children.flatMap(({ children: [key, content] = [] }) =>
        key && content
          ? [{ key: String(key.value), place: placeOf(key.offset), value: convert(content) }]
          : [],
      );
      return { type: 'map', place, pairs };
    }
    const typed = type === 'string' ? String(value) : text.slice(offset, offset + length);
    return { type: 'text', place, text: typed, isNull: type === 'null' };
  };

  const slips: ReadProblem[] = [];
  const slip = (what: string, offset: number): void => {
    const message = `JSON allows no ${what}. It was read past, but other programs may refuse the file: take it out.`;
    if (slips.length < 100) slips.push({ rule: 'control.slip', message, ...placeOf(offset) });
  };
  let lastComma: number | undefined;
  const onValue = (): void => (lastComma = undefined);
  const onEnd = (): void => {
    if (lastComma !== undefined) slip('trailing comma', lastComma);
    lastComma = undefined;
  };
  visit(
    text,
    {
      onSeparator: (separator, offset) => (lastComma = separator === ',' ? offset : undefined),
      onLiteralValue: onValue,
      onObjectBegin: onValue,
      onArrayBegin: onValue,
      onObjectEnd: onEnd,
      onArrayEnd: onEnd,
      onComment: (offset) => slip('comment', offset),
    },
    { allowTrailingComma: true },
  );
  return { root: convert(tree), slips };
}
