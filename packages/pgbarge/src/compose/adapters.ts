import { type Adapters, type ConnectionSettings, LoadError, noStorage, type SqlDriver } from "@pgbarge/core"
import type { Fault } from "@pgbarge/core/internal"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { configuredStorage, parseBucketUrl, storageAt } from "./storage.ts"

export interface Connections extends Pick<Adapters, "checkpoint" | "checkpointSchema"> {
  /** A URL, settings or an adapter. Default: `DATABASE_URL`, else the `PG*` variables. */
  readonly database?: string | ConnectionSettings | Adapters["database"] | undefined
  /** The library that a URL or settings are opened with. Default "pg". */
  readonly driver?: "pg" | "postgres" | undefined
  /** `s3://bucket/prefix`, "none" or an adapter. Default: the bucket of `relyt_sys.LOADER_CONFIG()`, if any. */
  readonly storage?: string | Adapters["storage"] | undefined
}

const drivers = { pg: () => import("@pgbarge/pg"), postgres: () => import("@pgbarge/postgres") }

const invalid = (message: string): LoadError => new LoadError({ reason: "InvalidOption", message })

const databaseLayer = ({
  database = process.env.DATABASE_URL || undefined,
  driver = "pg",
}: Connections): Layer.Layer<SqlDriver, Fault> => {
  if (!Object.hasOwn(drivers, driver))
    throw invalid(`The option driver must be pg or postgres, not ${JSON.stringify(driver)}.`)
  if (Layer.isLayer(database)) return database as Adapters["database"]
  return Layer.unwrap(
    Effect.promise(async () => (await drivers[driver]()).layer(database as string | ConnectionSettings | undefined)),
  )
}

export const storageLayer = (storage: Connections["storage"]): NonNullable<Adapters["storage"]> => {
  if (typeof storage !== "string") return storage ?? configuredStorage
  return storage === "none" ? noStorage : storageAt(parseBucketUrl(storage))
}

/** Throws a LoadError for a setting that can't be used. It opens nothing. */
export const composeAdapters = (connections: Connections): Adapters => ({
  database: databaseLayer(connections),
  storage: storageLayer(connections.storage),
  checkpoint: connections.checkpoint,
  checkpointSchema: connections.checkpointSchema,
})
