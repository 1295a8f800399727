/** Where a numbered page stands in its list. */
export interface Paging {
  /** On all pages together. */
  total: number;
  /** Pass it as `page` for the next page. The last has none. */
  next?: number;
}

export function paging({ size, total }: { size: number; total: number }, page = 1): Paging {
  return { total, next: page * size < total ? page + 1 : undefined };
}

/** Past the end a `pager` gives the last page again, which suits a person. A script would count its rows twice. */
export function rowsOn<Row>(rows: Row[], { size, total }: { size: number; total: number }, page = 1): Row[] {
  return (page - 1) * size < total ? rows : [];
}

/** A stored time, as the API gives it. */
export function isoTime(milliseconds: number): string {
  return new Date(milliseconds).toISOString();
}

export type WithIsoTime<Event> = Omit<Event, 'at'> & { at: string };

export function withIsoTime<Event extends { at: number }>(event: Event): WithIsoTime<Event> {
  return { ...event, at: isoTime(event.at) };
}
