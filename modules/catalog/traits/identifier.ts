/**
 * A trait's full identifier: its key from the species down, with each ancestor by name, as in
 * `mouse/BXD/BXDPublish/10001`. A slash or per cent sign in a name is written as in a URL.
 */
export function fullIdentifier(...key: readonly (string | number)[]): string {
  return key.map((part) => String(part).replace(/[%/]/g, encodeURIComponent)).join('/');
}

/** The page of a population or, with a number, of one of its phenotypes. */
export function dataPath(species: string, population: string, traitNumber?: number): string {
  const path = `/data/${encodeURIComponent(species)}/${encodeURIComponent(population)}`;
  return traitNumber === undefined ? path : `${path}/phenotypes/${traitNumber}`;
}
