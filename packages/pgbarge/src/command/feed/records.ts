import {
  type AnyEncoding,
  anyEncoding,
  defaultSchema,
  findRelations,
  literal,
  type Tables,
  tablesIn,
} from "@pgbarge/core/internal"
import type { Session } from "../session.ts"
import type { ConnectionFlags } from "../usage/flags.ts"

// What the database holds of feeds. No row here depends on a load's, so nothing that removes loads makes a feed forget.

export interface FeedRecord {
  readonly processId: string
  readonly table: string
  readonly source: string
  /** The process that has the feed, or had it when it died. */
  readonly holder: string | undefined
  readonly beatAt: Date
  /** Since the holder's last beat, by the server's clock. */
  readonly silentMs: number
  readonly startedAt: Date
  readonly lookedAt: Date | undefined
  readonly loadedAt: Date | undefined
  readonly error: string | undefined
  readonly addedColumns: number
}

/** A file of which something has committed. */
export interface FedFile {
  readonly name: string
  readonly size: number
  readonly stamp: string
  readonly checksum: string | undefined
  /** Its rows that have committed, from its first on, rejected ones included. */
  readonly read: number
  readonly rejected: number
  /** The place in the load's input of the last of them. */
  readonly endPosition: number
  readonly isWhole: boolean
  /** In an atomic feed, until they are published. */
  readonly isWaiting: boolean
  /** Stands for the flags that decided where its rows start and end. */
  readonly counting: string
  /** Stands for the rows that it loaded before it stopped the feed. */
  readonly rowsProof: string | undefined
  readonly loadedAt: Date
}

type Row = Record<string, string | null>

const inMs = (time: string): string => `round(extract(epoch FROM ${time}) * 1000)`
const timeOf = (ms: string | null | undefined): Date | undefined => (ms ? new Date(Number(ms)) : undefined)

const toFeed = (row: Row): FeedRecord => ({
  processId: row.process_id!,
  table: row.pg_table!,
  source: row.source!,
  holder: row.holder ?? undefined,
  beatAt: timeOf(row.beat)!,
  silentMs: Number(row.now) - Number(row.beat),
  startedAt: timeOf(row.started)!,
  lookedAt: timeOf(row.looked),
  loadedAt: timeOf(row.loaded),
  error: row.error_message ?? undefined,
  addedColumns: Number(row.added_columns),
})

const toFile = (row: Row): FedFile => ({
  name: row.name!,
  size: Number(row.size),
  stamp: row.stamp!,
  checksum: row.checksum ?? undefined,
  read: Number(row.rows_read),
  rejected: Number(row.rows_rejected),
  endPosition: Number(row.end_position),
  isWhole: row.is_whole === "t",
  isWaiting: row.is_waiting === "t",
  counting: row.counting!,
  rowsProof: row.rows_proof ?? undefined,
  loadedAt: timeOf(row.loaded)!,
})

/** Every feed, or the one of that id. It creates nothing. */
export const readFeeds = async (session: Session, flags: ConnectionFlags, id?: string): Promise<FeedRecord[]> => {
  const schema = flags.checkpointSchema ?? defaultSchema
  const [table] = await session.ask(findRelations(session.driver, { schema, name: "pgbarge_feed" }))
  if (!table) return []
  const times = ["beat", "started", "looked", "loaded"].map((name) => `${inMs(`${name}_at`)} AS ${name}`)
  const { rows } = await session.ask(
    anyEncoding()
      .outside(session.driver)
      .query(`SELECT *, ${times.join(", ")}, ${inMs("now()")} AS now FROM ${table.sql}
      ${id === undefined ? "" : `WHERE process_id = ${literal(id)}`}`),
  )
  return rows.map(toFeed)
}

export const inGroups = <A>(items: ReadonlyArray<A>, size = 1000): A[][] =>
  Array.from({ length: Math.ceil(items.length / size) }, (_, at) => items.slice(at * size, (at + 1) * size))

/** One feed's rows. */
export class FeedRecords {
  readonly session: Session
  readonly processId: string
  readonly tables: Tables
  /** SQL that picks the feed's rows, in any of the tables. */
  readonly isOurs: string
  /** A file's name may have characters that the database's encoding lacks. */
  readonly encoding: AnyEncoding = anyEncoding()
  readonly #flags: ConnectionFlags

  constructor(session: Session, flags: ConnectionFlags, processId: string) {
    this.session = session
    this.processId = processId
    this.tables = tablesIn(flags.checkpointSchema ?? defaultSchema)
    this.isOurs = `process_id = ${literal(processId)}`
    this.#flags = flags
  }

  async query(sql: string): Promise<ReadonlyArray<Row>> {
    return (await this.session.ask(this.encoding.outside(this.session.driver).query(sql))).rows
  }

  async read(): Promise<FeedRecord | undefined> {
    return (await readFeeds(this.session, this.#flags, this.processId))[0]
  }

  /** `rest` is SQL that goes on from a WHERE clause. */
  async files(rest: string): Promise<FedFile[]> {
    const sql = `SELECT *, ${inMs("loaded_at")} AS loaded FROM ${this.tables.feedFile} WHERE ${this.isOurs} ${rest}`
    return (await this.query(sql)).map(toFile)
  }

  async named(names: ReadonlyArray<string>): Promise<Map<string, FedFile>> {
    const found = new Map<string, FedFile>()
    for (const some of inGroups(names)) {
      for (const file of await this.files(`AND name IN (${some.map(literal).join(", ")})`)) found.set(file.name, file)
    }
    return found
  }

  /** The stamp of every loaded file. As one value, it takes half the time of a row for each. */
  async stamps(): Promise<Map<string, string>> {
    const [row] = await this.query(`SELECT json_agg(name) AS names, json_agg(stamp) AS stamps
      FROM ${this.tables.feedFile} WHERE ${this.isOurs} AND is_whole AND NOT is_waiting`)
    const [names, stamps] = [row?.names, row?.stamps].map((list) => JSON.parse(list ?? "[]") as string[])
    const found = new Map<string, string>()
    for (let at = 0; at < names!.length; at++) found.set(names![at]!, stamps![at]!)
    return found
  }

  /** For files that were touched or copied, and have proved to hold the same. */
  async restamp(files: ReadonlyArray<Pick<FedFile, "name" | "stamp">>): Promise<void> {
    for (const some of inGroups(files)) {
      const values = some.map(({ name, stamp }) => `(${literal(name)}, ${literal(stamp)})`)
      await this.query(`UPDATE ${this.tables.feedFile} f SET stamp = v.stamp
        FROM (VALUES ${values.join(", ")}) v (name, stamp) WHERE ${this.isOurs} AND f.name = v.name`)
    }
  }
}

/** For the dry run of a feed that hasn't begun, whose tables may not be there. */
export class NoRecords extends FeedRecords {
  override async query(): Promise<ReadonlyArray<Row>> {
    return []
  }
}
