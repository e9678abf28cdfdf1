import { didYouMean } from "@pgbarge/core/internal"
import { FormatError, shown } from "../format-error.ts"
import type { ReadOptions, TargetColumn } from "../options.ts"

export const fold = (name: string): string =>
  name
    .normalize("NFC")
    .toLowerCase()
    .replace(/[\s_-]+/g, "")

/** As the server keeps a name: its first 63 bytes. */
export const clip = (name: string): string => name.slice(0, new TextEncoder().encodeInto(name, new Uint8Array(63)).read)

/** Finds a value by its name or, failing that, by the one name that differs only in case and spacing. */
const lookup = <Value>(entries: ReadonlyArray<readonly [string, Value]>, exact: boolean | undefined) => {
  const byName = new Map(entries)
  const byFold = new Map<string, Value | undefined>()
  for (const [name, value] of exact ? [] : entries) byFold.set(fold(name), byFold.has(fold(name)) ? undefined : value)
  return (name: string): Value | undefined => byName.get(name) ?? byFold.get(fold(name))
}

/** Says which column each of a file's names stands for. */
export class Matcher {
  readonly #source: string
  readonly #folderKeys: ReadonlyArray<string>
  readonly #options: ReadOptions
  readonly #renamed: (name: string) => string | undefined
  readonly #column: (name: string) => TargetColumn | undefined

  /** `folderKeys` are those of the file's `key=value` folders, which `--map` may rename too. */
  constructor(source: string, options: ReadOptions, folderKeys: ReadonlyArray<string> = []) {
    const { columns, exact, map = {} } = options
    this.#source = source
    this.#folderKeys = folderKeys
    this.#options = options
    this.#renamed = lookup(Object.entries(map), exact)
    const find = lookup(columns?.map((column) => [column.name, column] as const) ?? [], exact)
    this.#column = columns ? (name) => find(name) ?? find(clip(name)) : (name) => ({ name, type: "text" })
    for (const [from, to] of Object.entries(map)) {
      if (this.#column(to) || this.#isNull(to)) continue
      const why = this.#isGenerated(to)
        ? `the column ${shown(to)} is generated, so it can't be given a value.`
        : `the table has no column ${shown(to)}.${this.#suggest(to)}`
      throw new FormatError("InvalidOption", `--map ${from}=${to}: ${why}`)
    }
  }

  #isGenerated(name: string): boolean {
    return this.#options.generated?.some((column) => fold(column) === fold(name)) ?? false
  }

  #isNull(name: string): boolean {
    return this.#options.nullFields?.some((field) => fold(field) === fold(clip(name.trim() || "unnamed"))) ?? false
  }

  #suggest(name: string): string {
    return didYouMean(name, this.#options.columns?.map((column) => column.name) ?? [])
  }

  find(name: string): TargetColumn | undefined {
    const tidied = this.#options.exact || this.#options.columns?.some((c) => c.name === name) ? name : name.trim()
    return this.#column(this.#renamed(name) ?? (tidied || "unnamed"))
  }

  /** Whether the name is known to be a column's, which marks a header. */
  knows(name: string): boolean {
    return this.#options.columns ? this.find(name) !== undefined : this.#renamed(name) !== undefined
  }

  /** The column, or undefined for a name to drop. */
  resolve(name: string, line?: number, hint = ""): TargetColumn | undefined {
    const column = this.find(name)
    if (column || this.#options.ignoreUnknown || this.#isNull(this.#renamed(name) ?? name)) return column
    const place = line === undefined ? this.#source : `${this.#source} line ${line}`
    if (this.#isGenerated(this.#renamed(name) ?? name)) {
      const message = `${place} has the field ${shown(name)}, whose column is generated, so it can't be given a value. Drop it with --ignore-unknown.`
      throw new FormatError("Header", message)
    }
    const remedy = this.#options.nullFields
      ? "--add-columns sees only the start of a stream. Add the column yourself, or load from a file."
      : `Rename it with --map, drop it with --ignore-unknown, or give it a column with --add-columns.${hint}`
    const message = `${place} has the field ${shown(name)}, which is no column of the table.${this.#suggest(name)} ${remedy}`
    throw new FormatError("Header", message)
  }

  /** The column of each field of a header. */
  resolveAll(names: ReadonlyArray<string | undefined>, hint = ""): Array<TargetColumn | undefined> {
    const fault = (what: string): FormatError => new FormatError("Header", `${this.#source} ${what}`)
    const given = names.filter((name) => name !== undefined)
    const found = [...given, ...this.#folderKeys].map((name) => this.find(name)?.name)
    const lacked = this.#options.required?.find(({ column }) => !found.includes(column))
    if (lacked) {
      const help = didYouMean(lacked.column, given) || ` It has: ${given.map(shown).join(", ")}.${hint}`
      throw fault(`has no field ${shown(lacked.column)}, which ${lacked.flag} needs.${help}`)
    }
    const knowsNone = !given.some((name) => this.find(name))
    const columns = names.map((name) =>
      name === undefined ? name : this.resolve(name, undefined, knowsNone ? hint : ""),
    )
    if (knowsNone) throw fault(`has no field that is a column of the table. Rename its fields with --map.${hint}`)
    const taken = new Map<string, number>()
    for (const [field, column] of columns.entries()) {
      if (column === undefined) continue
      const earlier = taken.get(column.name)
      if (earlier !== undefined) {
        const both = `${shown(names[earlier]!)} (field ${earlier + 1}) and ${shown(names[field]!)} (field ${field + 1})`
        throw fault(`has the column ${shown(column.name)} twice: as ${both}. Rename or remove one.`)
      }
      taken.set(column.name, field)
    }
    for (const [from, to] of Object.entries(this.#options.map ?? {})) {
      if (
        this.#isNull(to) ||
        taken.has(this.#column(to)!.name) ||
        this.#folderKeys.some((key) => fold(key) === fold(from))
      )
        continue
      throw fault(`has no field ${shown(from)} for --map to rename.${didYouMean(from, given)}`)
    }
    return columns
  }
}

/** The column that a file's field of that name is read into. */
export const columnFor = (field: string, options: ReadOptions): TargetColumn | undefined =>
  new Matcher(field, options).find(field)
