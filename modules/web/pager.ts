export interface Pager {
  /** The positions of the first and last row shown, from 1. */
  from: number;
  to: number;
  total: number;
  size: number;
  /** Rows to skip in the query. */
  offset: number;
  previous?: string;
  next?: string;
}

/** The model for the `pager` partial. A page number that is out of range gives the nearest page. */
export function pager(
  { page, size, total }: { page: number; size: number; total: number },
  linkTo: (page: number) => string,
): Pager {
  const last = Math.max(1, Math.ceil(total / size));
  const current = Math.min(last, Math.max(1, Math.trunc(page) || 1));
  const offset = (current - 1) * size;
  return {
    from: Math.min(total, offset + 1),
    to: Math.min(total, offset + size),
    total,
    size,
    offset,
    previous: current > 1 ? linkTo(current - 1) : undefined,
    next: current < last ? linkTo(current + 1) : undefined,
  };
}
