import type { Totals } from "@pgbarge/core"

/** Without Intl, whose first use takes longer than a small load's start. */
export const grouped = (value: number): string => String(Math.round(value)).replace(/\B(?=(\d{3})+$)/g, ",")

export const count = (value: number, one: string, many = `${one}s`): string =>
  `${grouped(value)} ${value === 1 ? one : many}`

export const duration = (seconds: number): string => {
  const whole = Math.round(seconds)
  if (seconds < 9.95) return `${seconds.toFixed(1)} s`
  if (whole < 60) return `${whole} s`
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`
  return `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`
}

export const sum = ({ read, loaded, skipped, rejected, waiting }: Totals): string =>
  `${count(read, "row")} read = ${grouped(loaded)} loaded + ${grouped(skipped)} skipped + ${grouped(rejected)} rejected${waiting ? ` + ${grouped(waiting)} waiting` : ""}`

/** What became of the table's rows, where that is known and says more than `sum`. */
export const effects = (
  { inserted, changed = 0, unchanged = 0, deleted = 0 }: Totals,
  deletes = false,
): string | undefined => {
  if (inserted === undefined) return deleted > 0 || deletes ? `${count(deleted, "row")} deleted` : undefined
  return `${count(inserted, "row")} inserted, ${grouped(changed)} changed, ${grouped(unchanged)} left alone, ${grouped(deleted)} deleted`
}

export const size = (bytes: number): string => {
  const power = Math.min(Math.floor(Math.log10(bytes || 1) / 3), 4)
  return power === 0 ? `${bytes} B` : `${(bytes / 1000 ** power).toFixed(1)} ${"kMGT"[power - 1]}B`
}

/** In UTC, to the second. */
export const moment = (time: Date): string => time.toISOString().slice(0, 19).replace("T", " ")
