const SQLITE_FULL = 13
/** SQLite could not grow the index of its log. */
const SQLITE_IOERR_SHMSIZE = 4874

/** Whether a write to a file or a database failed for lack of space. */
export function isDiskFull(error: unknown): boolean {
  const { code, errcode } = (error ?? {}) as { code?: string; errcode?: number }
  return code === 'ENOSPC' || code === 'EDQUOT' || errcode === SQLITE_FULL || errcode === SQLITE_IOERR_SHMSIZE
}
