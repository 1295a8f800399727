import type { Staging } from '../staging/index.js';
import { nameKey } from '../words/index.js';
import type { CatalogView } from './catalog-view.js';
import { checkAll } from './check-all.js';
import { checkState } from './check-state.js';
import type { Target } from './target.js';

/** Copies what the catalog knows into a staging file that nobody else is using. It checks nothing. */
export async function storeCatalog(staging: Staging, target: Target, view: CatalogView): Promise<void> {
  staging.transaction(() => {
    staging.connection.db.exec('DELETE FROM known');
    checkState(staging).set('target', target);
    checkState(staging).set('catalog', view.facts);
  });
  const insert = staging.connection.sql('INSERT OR IGNORE INTO known VALUES (?, ?, ?)');
  for await (const batch of view.known) {
    staging.transaction(() => {
      for (const known of batch) insert.run(known.axis, nameKey(known.name), JSON.stringify(known));
    });
  }
}

/** Checks a private staging file again, against the catalog as it is now. */
export async function refreshCatalog(staging: Staging, target: Target, view: CatalogView): Promise<void> {
  await storeCatalog(staging, target, view);
  checkAll(staging);
}

/** The stamp of the catalog that the file was last checked against. */
export function catalogStamp(staging: Staging): string | undefined {
  return checkState(staging).get('catalog')?.stamp;
}
