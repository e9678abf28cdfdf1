/** A row past either limit is rejected. */
export const limits = {
  rowBytes: 64 * 1024 * 1024,
  nesting: 1000,
} as const
