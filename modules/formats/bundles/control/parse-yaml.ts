import { isAlias, isMap, isSeq, parseDocument, type ParsedNode } from 'yaml';
import { Fault } from '../archives/fault.js';
import { placeFinder, textOf, type ParsedControl, type Place, type Setting } from './setting.js';

const MOST_VALUES = 100_000;

/** Throws a Fault. */
export function parseYaml(text: string): ParsedControl {
  const placeOf = placeFinder(text);
  const unreadable = (why: string, place: Place): Fault =>
    new Fault(
      'control.unreadable',
      `The control file is not valid YAML: ${why}. Correct it and upload it again.`,
      place,
    );

  const document = parseDocument(text, { schema: 'failsafe', uniqueKeys: false, prettyErrors: false });
  const [error] = document.errors;
  if (error) {
    const why =
      error.code === 'MULTIPLE_DOCS' ? 'a second document starts here' : error.message.slice(0, 200);
    throw unreadable(why, placeOf(error.pos[0]));
  }

  // An alias shares its anchor's setting, so nothing is expanded; only the size it would have is counted.
  const anchors = new Map<string, { setting: Setting; size: number }>();
  let values = 0;
  const convert = (node: ParsedNode | null, near: Place): Setting => {
    if (!node) return { type: 'text', place: near, text: '', isNull: true };
    const place = placeOf(node.range[0]);
    const anchored = isAlias(node) ? anchors.get(node.source) : undefined;
    const before = values;
    values += anchored?.size ?? 1;
    if (values > MOST_VALUES) {
      throw new Fault(
        'limit.exceeded',
        'With its aliases written out, the control file is far too large. List its settings plainly.',
        place,
      );
    }
    if (isAlias(node)) {
      if (anchored) return anchored.setting;
      throw unreadable('a value that starts with * needs quotation marks', place);
    }

    let setting: Setting;
    if (isSeq(node)) setting = { type: 'list', place, items: node.items.map((item) => convert(item, place)) };
    else if (isMap(node)) {
      const pairs = node.items.map((pair) => {
        const key = convert(pair.key, place);
        return { key: textOf(key) ?? '', place: key.place, value: convert(pair.value, key.place) };
      });
      setting = { type: 'map', place, pairs };
    } else {
      const isNull = node.type === 'PLAIN' && /^(|~|null)$/.test(node.source);
      setting = { type: 'text', place, text: node.source, isNull };
    }
    if (node.anchor) anchors.set(node.anchor, { setting, size: values - before });
    return setting;
  };
  return { root: convert(document.contents, placeOf(0)), slips: [] };
}
