import { SqlDriver } from "@pgbarge/core"
import * as Pg from "@pgbarge/pg"
import * as Postgres from "@pgbarge/postgres"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import pg from "pg"
import postgres from "postgres"

const owning = (open, close, toLayer) =>
  Layer.unwrap(
    Effect.map(
      Effect.acquireRelease(
        Effect.promise(async () => open()),
        (own) => Effect.promise(() => close(own)),
      ),
      toLayer,
    ),
  )

/** Each way to get a driver, as `(url, connections) => Layer`. The users' own have parsers and transforms set. */
export const pgVariants = {
  "pg with settings": (url, connections = 3) => Pg.layer({ url, connections }),
  "pg with a pool": (url, max = 3) =>
    owning(
      () => new pg.Pool({ connectionString: url, max, types: { getTypeParser: () => () => "parsed" } }),
      (pool) => pool.end(),
      (pool) => Pg.layer({ pool }),
    ),
  "pg with a client": (url) =>
    owning(
      async () => {
        const client = new pg.Client(url).on("error", () => {})
        await client.connect()
        return client
      },
      (client) => client.end(),
      (client) => Pg.layer({ client }),
    ),
}

export const postgresVariants = {
  "postgres.js with settings": (url, connections = 3) => Postgres.layer({ url, connections }),
  "postgres.js with an instance": (url, max = 3) =>
    owning(
      () => postgres(url, { max, transform: postgres.camel, onnotice: () => {} }),
      (sql) => sql.end({ timeout: 0 }),
      (sql) => Postgres.layer({ sql }),
    ),
}

/** Runs a generator function of the driver. */
export const withDriver = (layer, body) =>
  Effect.runPromise(Effect.provide(Effect.flatMap(SqlDriver, Effect.fnUntraced(body)), layer))
