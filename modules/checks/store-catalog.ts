import type { Staging } from '../staging/index.js';
import { nameKey } from '../words/index.js';
import type { CatalogFacts, CatalogView, Known } from './catalog-view.js';
import { checkAll } from './check-all.js';
import { checkState } from './check-state.js';
import type { Target } from './target.js';

function storeFacts(staging: Staging, target: Target, facts: CatalogFacts): void {
  staging.connection.db.exec('DELETE FROM known');
  checkState(staging).set('target', target);
  checkState(staging).set('catalog', facts);
}

function storeKnown(staging: Staging, batch: readonly Known[]): void {
  const insert = staging.connection.sql('INSERT OR IGNORE INTO known VALUES (?, ?, ?)');
  for (const known of batch) insert.run(known.axis, nameKey(known.name), JSON.stringify(known));
}

/** Copies what the catalog knows into a staging file that nobody else is using. It checks nothing. */
export async function storeCatalog(staging: Staging, target: Target, view: CatalogView): Promise<void> {
  staging.transaction(() => storeFacts(staging, target, view.facts));
  for await (const batch of view.known) staging.transaction(() => storeKnown(staging, batch));
}

/** Checks a private staging file again, against the catalog as it is now. */
export async function refreshCatalog(staging: Staging, target: Target, view: CatalogView): Promise<void> {
  await storeCatalog(staging, target, view);
  checkAll(staging);
}

/** The same in one transaction, for a small file that others may be reading. */
export function refreshCatalogNow(
  staging: Staging,
  target: Target,
  facts: CatalogFacts,
  known: readonly Known[],
): void {
  staging.transaction(() => {
    storeFacts(staging, target, facts);
    storeKnown(staging, known);
    checkAll(staging);
  });
}

/** The stamp of the catalog that the file was last checked against. */
export function catalogStamp(staging: Staging): string | undefined {
  return checkState(staging).get('catalog')?.stamp;
}
