export const KB = 1024
export const MB = 1024 * KB
export const GB = 1024 * MB

/** In the form that `--memory` takes, and rounded up, so that a figure that was asked for is enough. */
export function formatBytes(bytes: number): string {
  return bytes < 10 * GB ? `${Math.ceil(bytes / MB)}MB` : `${Math.ceil(bytes / GB)}GB`
}
