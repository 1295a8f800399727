import { type Example, firedRules, listExamples, RULES } from '../../checks/index.js';
import { FixLog, type Step } from '../../fixes/index.js';
import { AXES, type Layer, type Staging } from '../../staging/index.js';
import { type GridStatus, type Landing, SHEET_KEYS, type SheetKey, type View } from './grid-model.js';
import { homeOf } from './marks.js';
import { matrixSheet, revisionOf, SHEETS } from './sheet.js';

export interface Link extends Partial<View> {
  feature?: number;
  sample?: number;
  layer?: Layer;
  field?: string;
}

function sheetsWithRows({ connection }: Staging): SheetKey[] {
  const any = connection.sql('SELECT 1 FROM feature WHERE axis = ? LIMIT 1');
  const axes: string[] = AXES.filter((axis) => any.get(axis));
  return SHEET_KEYS.filter((key) => key === 'samples' || axes.includes(SHEETS[key].of));
}

function aboutStep(step: Step | undefined): GridStatus['undo'] {
  return step && { description: step.description, rereads: step.rereads };
}

export function statusOf(staging: Staging): GridStatus {
  const log = new FixLog(staging);
  return {
    revision: revisionOf(staging),
    sheets: sheetsWithRows(staging).map((key) => {
      const { label, of, layer } = SHEETS[key];
      return { key, label, of, metadata: !layer };
    }),
    rules: firedRules(staging).map(({ rule: { code, title }, severity, count, acknowledgement }) => ({
      code,
      title,
      severity,
      count,
      acknowledged: acknowledgement !== undefined,
    })),
    undo: aboutStep(log.nextToUndo()),
    redo: aboutStep(log.nextToRedo()),
  };
}

function cellOf(
  staging: Staging,
  place: Pick<Example, 'featureId' | 'sampleId' | 'layer' | 'field'>,
): { sheet: SheetKey; row: number; column: string } | undefined {
  const { featureId, sampleId, layer, field } = place;
  if (featureId === undefined)
    return sampleId === undefined ? undefined : { ...homeOf('sample', place), row: sampleId };
  const axis = staging.features.get(featureId)?.axis;
  // A row that has gone is still asked for, so that the page can say so.
  const home = homeOf(axis ?? 'trait', place);
  const wholeRow = sampleId === undefined && !field;
  return { ...home, row: featureId, ...(wholeRow && { sheet: matrixSheet(axis ?? 'trait', layer) }) };
}

/** A link names a cell, or else a rule, which leads to the first cell where it fired. */
export function landingOf(staging: Staging, { feature, sample, layer, field, ...view }: Link): Landing {
  const sheets = sheetsWithRows(staging);
  const rule = RULES.find(({ code }) => code === view.rule)?.code;
  const first = rule && !view.sheet ? listExamples(staging, rule, 1).examples[0] : undefined;
  const cell =
    cellOf(staging, { featureId: feature, sampleId: sample, layer, field }) ?? cellOf(staging, first ?? {});
  const sheet = [cell?.sheet, view.sheet, ...sheets].find((key) => key && sheets.includes(key)) ?? 'samples';
  return { view: { ...view, sheet }, row: cell?.row, column: cell?.column };
}
