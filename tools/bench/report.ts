import type { Times, Turn } from "./race.ts"

/** A figure and the bound that it is held to. */
export interface Target {
  readonly name: string
  readonly measured: number
  readonly unit: string
  readonly atLeast?: number
  readonly atMost?: number
}

/** A line of the chart: how many times as fast as the peer pgbarge is at that job. */
export interface Bar {
  readonly job: string
  readonly peer: string
  readonly speed: number
}

export interface Result {
  /** Markdown. */
  readonly tables: ReadonlyArray<string>
  readonly targets: ReadonlyArray<Target>
  readonly bars?: ReadonlyArray<Bar>
}

export const median = (values: ReadonlyArray<number>): number => {
  const sorted = values.toSorted((a, b) => a - b)
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2
}

export const figuresOf = (times: Times, name: string, figure: (turn: Turn) => number): Array<number> =>
  times.get(name)!.map(figure)

export const secondsOf = (times: Times, name: string): Array<number> => figuresOf(times, name, ({ seconds }) => seconds)

/** The first contender's median time over the second's. */
export const timeRatio = (times: Times, first: string, second: string): number =>
  median(secondsOf(times, first)) / median(secondsOf(times, second))

export const speedTarget = (times: Times, job: string, ours: string, peer: string, atLeast: number): Target => ({
  name: `${job}: speed against ${peer}`,
  measured: timeRatio(times, peer, ours),
  unit: "×",
  atLeast,
})

export const withSpread = (values: ReadonlyArray<number>, digits = 2): string => {
  if (values.length === 1) return values[0]!.toFixed(digits)
  const [middle, least, most] = [median(values), Math.min(...values), Math.max(...values)]
  return `${middle.toFixed(digits)} (${least.toFixed(digits)}–${most.toFixed(digits)})`
}

export const markdownTable = (head: ReadonlyArray<string>, rows: ReadonlyArray<ReadonlyArray<string>>): string =>
  [head, head.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n")

export const count = (value: number): string => value.toLocaleString("en-US")

/** Speeds are given against the first contender's, and then the median processor time of a turn. */
export const timesTable = (title: string, times: Times, digits = 2): string => {
  const [first] = times.keys()
  return markdownTable(
    [title, "Seconds", "Speed", "Client", "Servers", "Idle", "WAL, MB"],
    Array.from(times, ([name, each]) => [
      name,
      withSpread(secondsOf(times, name), digits),
      `${timeRatio(times, first!, name).toFixed(2)}×`,
      ...(["client", "servers", "idle"] as const).map((part) => median(each.map((turn) => turn[part])).toFixed(1)),
      median(each.map((turn) => turn.walMegabytes)).toFixed(0),
    ]),
  )
}

export const footprintsTable = (title: string, times: Times): string =>
  markdownTable(
    [title, "Seconds", "Peak memory, MB", "Live at the end, MB", "The loop's longest wait, ms", "Its longest work, ms"],
    Array.from(times, ([name, each]) => [
      name,
      withSpread(secondsOf(times, name)),
      ...(["peakMegabytes", "liveMegabytes", "longestWaitMs", "longestWorkMs"] as const).map((part) =>
        withSpread(
          each.map((turn) => turn.footprint![part]),
          0,
        ),
      ),
    ]),
  )

export const targetsTable = (targets: ReadonlyArray<Target>): string =>
  markdownTable(
    ["Case", "Target", "Measured", ""],
    targets.map(({ name, measured, unit, atLeast = 0, atMost = Number.POSITIVE_INFINITY }) => [
      name,
      atLeast > 0 ? `≥ ${atLeast}${unit}` : `≤ ${atMost}${unit}`,
      `${measured.toFixed(unit === "×" ? 2 : 0)}${unit}`,
      measured >= atLeast && measured <= atMost ? "met" : "**missed**",
    ]),
  )
