import type { LoaderConfig } from "../admin/loader-config.ts"
import type { AnyOptions } from "../options.ts"

export interface Limits {
  readonly batchSize: number
  readonly concurrency: number
  readonly flushIntervalMs: number
  readonly importTimeoutMs: number
  readonly retryDelayMs: number
  readonly maxErrorRecords: number
}

export const limitsOf = (options: AnyOptions, config: LoaderConfig | undefined, connections: number): Limits => ({
  batchSize: options.batchSize ?? 100_000,
  // One connection stays free for the checkpoint.
  concurrency: Math.min(options.concurrency ?? 2, Math.max(1, connections - 1)),
  flushIntervalMs: options.flushIntervalMs ?? 3000,
  importTimeoutMs: options.importTimeoutMs ?? Math.min(config?.importTimeoutMs ?? 1_800_000, 2 ** 31 - 1),
  retryDelayMs: options.retryDelayMs ?? config?.retryDelayMs ?? 10_000,
  maxErrorRecords: options.maxErrorRecords ?? 0,
})
