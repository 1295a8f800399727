import { toolsMenu } from '../tools/index.js';
import { byId } from '../lib/dom.js';
import { type GridReference, MOST_CELLS } from './model.js';
import { notifyFailure } from './notices.js';
import type { Workbench } from './workbench.js';

type Chosen = Record<'traits' | 'markers' | 'samples', GridReference[]>;

const SETTLING_MS = 200;

function loadedReferences({ selection: { first, height }, sheet }: Workbench): GridReference[] | undefined {
  const references = [];
  for (let row = first.row; row < first.row + height; row++) {
    const position = { row, column: first.column };
    const reference = sheet.has(position) ? sheet.cell(position)?.reference : undefined;
    if (reference === undefined) return undefined;
    references.push(reference);
  }
  return references;
}

async function fetchReferences({
  selection: { first, height },
  sheet,
  server,
}: Workbench): Promise<GridReference[]> {
  const ids = sheet.rows.ids.slice(first.row, first.row + height);
  let references: GridReference[] = [];
  for (let from = 0; from < ids.length; from += MOST_CELLS) {
    const block = await server.cells({
      sheet: sheet.view.sheet,
      rows: ids.slice(from, from + MOST_CELLS),
      columns: [],
      plain: true,
    });
    references = references.concat(block.rows.map(({ reference }) => reference));
  }
  return references;
}

/** Puts the tools in the toolbar. They are out of reach until every selected row's name is known. */
export function bindTools(bench: Workbench): void {
  const slot = byId('grid-tools');
  let rows: GridReference[] = [];
  let timer: number | undefined;

  function take(references: GridReference[] | undefined): void {
    rows = references ?? [];
    slot.inert = references === undefined;
  }

  function follow(): void {
    clearTimeout(timer);
    timer = undefined;
    take(bench.selection.active && bench.editable ? loadedReferences(bench) : []);
    if (!slot.inert) return;
    const own = (timer = setTimeout(() => {
      fetchReferences(bench).then((references) => {
        if (timer === own) take(references);
      }, notifyFailure);
    }, SETTLING_MS));
  }

  function selection(): Chosen {
    const { sheet, status } = bench;
    const { first, width, active } = bench.selection;
    const columns = active ? sheet.columns.slice(first.column, first.column + width) : [];
    const of = status.sheets.find(({ key }) => key === sheet.view.sheet)?.of ?? 'trait';
    return {
      traits: [],
      markers: [],
      samples: columns.flatMap(({ sample }) => sample ?? []),
      [`${of}s`]: rows,
    };
  }

  bench.addEventListener('select', follow);
  bench.addEventListener('revise', follow);
  slot.append(
    toolsMenu({
      submissionId: bench.server.submissionId,
      revision: () => bench.revision,
      selection,
      onApplied: ({ revision }) => void bench.reload(revision).catch(notifyFailure),
    }),
  );
}
