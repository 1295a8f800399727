/** SQLite says SHMSIZE when it has no room for the index of its write-ahead log. */
const CODES = /^(ENOSPC|EDQUOT|SQLITE_FULL|SQLITE_IOERR_SHMSIZE|ER_(DISK|RECORD_FILE)_FULL)$/;

export function isDiskFull(error: unknown): boolean {
  if (typeof error !== 'object' || error === null) return false;
  const { code, cause } = error as NodeJS.ErrnoException;
  return CODES.test(code ?? '') || isDiskFull(cause);
}
