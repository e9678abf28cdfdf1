import { makeLoader, noStorage, sqlCheckpointStore } from "@pgbarge/core"
import * as Pg from "@pgbarge/pg"
import { Effect, Layer } from "effect"

const program = Effect.gen(function* () {
  const loader = yield* makeLoader<{ id: number; name: string }>({ table: "people" })
  yield* loader.insert([
    { id: 1, name: "Ada" },
    { id: 2, name: "Émile" },
  ])
})

const ports = Layer.merge(sqlCheckpointStore({}), noStorage).pipe(
  Layer.provideMerge(Pg.layer(process.env.DATABASE_URL)),
)

await Effect.runPromise(program.pipe(Effect.scoped, Effect.provide(ports)))
