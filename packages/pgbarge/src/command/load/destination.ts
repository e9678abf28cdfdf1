import type { LoadRecord } from "@pgbarge/core"
import { describeTarget, findTable, literal, type Target, unavailableTexts } from "@pgbarge/core/internal"
import {
  columnFor,
  FormatError,
  type InferredColumn,
  type Input,
  inferColumns,
  inferNewColumns,
  type ReadOptions,
  type TargetColumn,
} from "@pgbarge/formats"
import { count } from "../output/figures.ts"
import { tell } from "../output/terminal.ts"
import type { Session } from "../session.ts"
import type { LoadFlags } from "../usage/flags.ts"
import { describeTypes, moneyMarkOf } from "./column-types.ts"
import { type Deletes, onlyDeletes, someDeletes } from "./deletes.ts"

export interface Destination extends Pick<ReadOptions, "generated" | "moneyMark" | "nullFields"> {
  /** The table's full name, if it exists. */
  readonly label: string | undefined
  readonly columns: ReadonlyArray<TargetColumn>
  readonly deletes?: Deletes | undefined
  /** The table to make. */
  readonly create?: ReadonlyArray<InferredColumn>
  /** The columns to add, and the SQL names of the tables that get them. */
  readonly added?: { readonly columns: ReadonlyArray<InferredColumn>; readonly tables: ReadonlyArray<string> }
}

export const readOptionsOf = (flags: LoadFlags): ReadOptions => ({
  format: flags.format,
  copyText: flags.copyText,
  encoding: flags.encoding,
  delimiter: flags.delimiter,
  quote: flags.quote,
  escape: flags.escape,
  fields: flags.fields,
  headerLine: flags.headerLine,
  sheet: flags.sheet,
  decimal: flags.decimal,
  dateOrder: flags.dateOrder,
  timeZone: flags.timeZone,
  epoch: flags.epoch,
  bytes: flags.bytes,
  nulls: flags.null,
  exact: flags.exact,
  map: flags.map,
  ignoreUnknown: flags.ignoreUnknown,
  compact: true,
  strictHeader: true,
})

const existing = async (session: Session, { table, columns }: Target): Promise<Destination> => {
  const types = await describeTypes(
    session,
    columns.map(({ type }) => type),
  )
  return {
    label: table.label,
    columns: columns.map(({ name, notNull }, at) => ({ name, ...types[at]!, notNull })),
    generated: table.columns.filter((column) => column.isGenerated).map(({ name }) => name),
    moneyMark: await moneyMarkOf(session, types),
  }
}

/** What the readers must know of the table. */
export const tableOptionsOf = ({ columns, generated, moneyMark, nullFields, deletes }: Destination): ReadOptions => ({
  columns,
  nullFields,
  generated,
  moneyMark,
  ...deletes?.reading,
})

const planned = async (session: Session, flags: LoadFlags, create: InferredColumn[]): Promise<Destination> => {
  const types = [...new Set(create.map(({ type }) => type))]
  const lookups = types.map(
    (type, index) => `(SELECT typname FROM pg_catalog.pg_type WHERE oid = ${literal(type)}::regtype) AS "${index}"`,
  )
  const { rows } = await session.ask(session.driver.query(`SELECT ${lookups.join(", ")}`))
  const columns = create.map(({ name, type }) => ({
    name,
    type: rows[0]![types.indexOf(type)]!,
    notNull: flags.key?.includes(name),
  }))
  return { label: undefined, columns, create }
}

const defaultMostNew = 100

/** With a column for each field that has none. `before` is how many the same feed has added already. */
const widened = async (
  session: Session,
  flags: LoadFlags,
  inputs: ReadonlyArray<Input>,
  { tables }: Target,
  destination: Destination,
  before: number,
): Promise<Destination> => {
  const found = await inferNewColumns(inputs, {
    ...readOptionsOf(flags),
    ...tableOptionsOf(destination),
    onDetect: tell,
  })
  const { maxNewColumns = defaultMostNew } = flags
  if (found.columns.length === 0) return { ...destination, nullFields: found.nullFields }
  const names = found.columns.map(({ name }) => name)
  if (before + names.length > maxNewColumns) {
    const some = names.slice(0, 3).map((name) => JSON.stringify(name))
    const what = `${inputs.length === 1 ? inputs[0]!.name : "The input"} has ${count(names.length, "new field")} (${some.join(", ")}${names.length > 3 ? "…" : ""})`
    const limit = `--add-columns stops past ${maxNewColumns}${before > 0 ? `, of which this feed has added ${before}` : ""}`
    const remedy = "If the keys are data, such as ids, nest them under one field. Otherwise raise --max-new-columns."
    throw new FormatError("Header", `${what}, and ${limit}. ${remedy}`)
  }
  const added = { columns: found.columns, tables: tables.map(({ sql }) => sql) }
  if (flags.dryRun) return { ...destination, added, nullFields: [...found.nullFields, ...names] }
  const columns = [...destination.columns, ...(await planned(session, flags, found.columns)).columns]
  return { ...destination, columns, added, nullFields: found.nullFields }
}

/** The columns that the inputs are read into. It writes nothing. */
export const findDestination = async (
  session: Session,
  flags: LoadFlags,
  inputs: ReadonlyArray<Input>,
  earlier: LoadRecord | undefined,
  addedBefore = 0,
): Promise<Destination> => {
  const when = flags.deleteWhen === true ? undefined : flags.deleteWhen
  const reading: ReadOptions = { ...readOptionsOf(flags), passThrough: when && unavailableTexts, onDetect: tell }
  const guess = async (): Promise<{ columns: InferredColumn[]; nullFields?: string[] }> =>
    flags.addColumns ? inferNewColumns(inputs, reading) : { columns: await inferColumns(inputs, reading) }
  if (flags.create && !(await session.ask(findTable(session.driver, flags.table)))) {
    const notice = setTimeout(() => tell("Reading the input once to choose the columns' types."), 1500).unref()
    const { columns: guessed, nullFields } = await guess().finally(() => clearTimeout(notice))
    // The field that marks deletes is no data.
    const mark = when && columnFor(when.property, { columns: guessed, map: flags.map, nullFields })
    const destination = await planned(
      session,
      flags,
      guessed.filter((column) => column !== mark),
    )
    const { columns } = destination
    return { ...destination, nullFields, deletes: when && someDeletes(when, columns, flags) }
  }
  const target = await session.ask(describeTarget(session.driver, flags))
  // The first run guessed from a sample of the stream. Guessing again keeps late rows that don't fit from being mangled.
  if (flags.create && earlier && earlier.status !== "COMPLETED" && inputs.some(({ once }) => once)) {
    await guess()
  }
  const withDeletes = (destination: Destination): Destination => {
    const { columns } = destination
    const deletes =
      flags.deleteWhen === true ? onlyDeletes(target, columns, flags) : when && someDeletes(when, columns, flags)
    return { ...destination, deletes }
  }
  const destination = withDeletes(await existing(session, target))
  return flags.addColumns
    ? withDeletes(await widened(session, flags, inputs, target, destination, addedBefore))
    : destination
}
