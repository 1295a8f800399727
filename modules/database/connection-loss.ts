const CODES =
  /^(PROTOCOL_CONNECTION_LOST|ECONN(RESET|REFUSED)|EPIPE|ETIMEDOUT|ER_(SERVER_SHUTDOWN|CON_COUNT_ERROR))$/;
/** MariaDB's own number for a killed connection, which mysql2 knows by another name. */
const CONNECTION_KILLED = 1927;

/** Whether the database went away, so that the same work may succeed later. */
export function isConnectionLost(error: unknown): boolean {
  if (!(error instanceof Object)) return false;
  const { code, errno, name, message, cause } = error as NodeJS.ErrnoException;
  return (
    CODES.test(code ?? '') ||
    errno === CONNECTION_KILLED ||
    // These come, with no code, from using a connection that broke between two statements.
    /^QueryRunner(Provider)?AlreadyReleasedError$/.test(name) ||
    /connection is in closed state/.test(message) ||
    isConnectionLost(cause)
  );
}
