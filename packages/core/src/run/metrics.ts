import * as Effect from "effect/Effect"
import * as Metric from "effect/Metric"
import type { FileStatus } from "../lifecycle.ts"

const rows = Metric.counter("pgbarge_rows", { description: "Rows committed, by outcome", incremental: true })
const bytes = Metric.counter("pgbarge_bytes", { description: "Encoded bytes committed", incremental: true })
const retries = Metric.counter("pgbarge_retries", {
  description: "Transient faults that were retried",
  incremental: true,
})
const stateSeconds = Metric.histogram("pgbarge_file_state_seconds", {
  description: "The time that a batch spent in a state",
  boundaries: [0.01, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 15, 60, 300, 1800],
})

export interface Metrics {
  committed(counts: Record<"loaded" | "skipped" | "rejected", number>, size: number): Effect.Effect<void>
  readonly retried: Effect.Effect<void>
  leftState(state: FileStatus, seconds: number): Effect.Effect<void>
}

export const metricsFor = (table: string): Metrics => ({
  committed: (counts, size) =>
    Effect.andThen(
      Effect.forEach(Object.entries(counts), ([outcome, count]) =>
        Metric.update(Metric.withAttributes(rows, { table, outcome }), count),
      ),
      Metric.update(Metric.withAttributes(bytes, { table }), size),
    ),
  retried: Metric.update(Metric.withAttributes(retries, { table }), 1),
  leftState: (state, seconds) => Metric.update(Metric.withAttributes(stateSeconds, { table, state }), seconds),
})
