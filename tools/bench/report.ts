import type { Times } from "./race.ts"

/** A figure and the bound that it is held to. */
export interface Target {
  readonly name: string
  readonly measured: number
  readonly unit: string
  readonly atLeast?: number
  readonly atMost?: number
}

export interface Result {
  /** Markdown. */
  readonly tables: ReadonlyArray<string>
  readonly targets: ReadonlyArray<Target>
}

export const median = (values: ReadonlyArray<number>): number => {
  const sorted = values.toSorted((a, b) => a - b)
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2
}

export const secondsOf = (times: Times, name: string): Array<number> => times.get(name)!.map(({ seconds }) => seconds)

/** The first contender's median time over the second's. */
export const timeRatio = (times: Times, first: string, second: string): number =>
  median(secondsOf(times, first)) / median(secondsOf(times, second))

export const withSpread = (values: ReadonlyArray<number>, digits = 2): string => {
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
    [title, "Seconds", "Speed", "Client", "Servers", "Idle"],
    Array.from(times, ([name, each]) => [
      name,
      withSpread(secondsOf(times, name), digits),
      `${timeRatio(times, first!, name).toFixed(2)}×`,
      ...(["client", "servers", "idle"] as const).map((part) => median(each.map((turn) => turn[part])).toFixed(1)),
    ]),
  )
}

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
