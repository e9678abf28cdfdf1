import { grouped } from "./figures.ts"
import { oneLine } from "./terminal.ts"

export type Cell = string | number | null | undefined

/** Aligned columns, with numbers to the right. */
export const table = (header: ReadonlyArray<string>, rows: ReadonlyArray<ReadonlyArray<Cell>>): string => {
  const lines = [header, ...rows].map((row) =>
    row.map((cell) => (typeof cell === "number" ? grouped(cell) : oneLine(cell ?? ""))),
  )
  const pads = header.map((_, column) => {
    const width = lines.reduce((widest, line) => Math.max(widest, line[column]!.length), 0)
    const isNumeric = rows.some((row) => typeof row[column] === "number")
    return (text: string): string => (isNumeric ? text.padStart(width) : text.padEnd(width))
  })
  const aligned = (line: string[]): string => line.map((text, column) => pads[column]!(text)).join("  ")
  return lines.map((line) => aligned(line).trimEnd()).join("\n")
}
