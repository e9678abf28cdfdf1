import { LoadError } from "@pgbarge/core"
import type { FormatOptions, Input } from "@pgbarge/formats"

// What a local folder and a prefix in a bucket have in common.

/** What a job leaves beside its data, and a shell's * takes along. */
export const isMarker = (path: string): boolean =>
  /(^|\/)(_SUCCESS|_temporary\/?|_(common_)?metadata|_(started|committed)_\w+|\..*\.crc)$|_\$folder\$$/.test(path)

const tableFormats: ReadonlyArray<readonly [RegExp, string]> = [
  [/(^|\/)_delta_log(\/|$)/, "a Delta Lake"],
  [/(^|\/)\.hoodie(\/|$)/, "a Hudi"],
  [/(^|\/)metadata\/[^/]*\.metadata\.json$/, "an Iceberg"],
]

/** Such a table keeps the files of rows that it has since changed or deleted, and only its log tells which they are. */
export const refuseTableFormat = (name: string, path: string): void => {
  const [, format] = tableFormats.find(([mark]) => mark.test(path)) ?? []
  if (format === undefined) return
  const why = `${name} holds ${format} table, whose files may have rows that it has since changed or deleted`
  throw new LoadError({ reason: "Input", message: `${why}. Export the table as plain Parquet, or name the files.` })
}

const loosely = (name: string): string =>
  name
    .normalize("NFC")
    .toLowerCase()
    .replace(/[\s_-]+/g, "")

/** For a load's identity: what each input's `key=value` folders give the table. Undefined if that is nothing. */
export const folderValues = (
  inputs: ReadonlyArray<Input>,
  columns: ReadonlyArray<{ readonly name: string }>,
  { map = {} }: FormatOptions,
): unknown => {
  const used = new Set([...columns.map(({ name }) => name), ...Object.keys(map)].map(loosely))
  const values = inputs.map(({ partition = {} }) => Object.entries(partition).filter(([key]) => used.has(loosely(key))))
  return values.some((entries) => entries.length > 0) ? values : undefined
}
